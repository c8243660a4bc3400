function f = cached_function(key)
% Return the function with this key, and make it only if it is not among the recent ones. No key empties the cache.
%
% The cache holds at most 128 functions. Beside the newest, they have at most 2 million coordinates of minimizers.
persistent keys functions
if isempty(keys) || nargin == 0
    keys = zeros(0, 6);
    functions = {};
end
if nargin == 0
    return
end
hit = find(all(keys == key, 2), 1);
if hit
    f = functions{hit};
    return
end

if key(1) > 1008
    refuse('domain', 'Error allocating domain: dim must be at most 1008; got %.10g.', key(1));
end
p = cell2struct(num2cell(key), {'dim', 'num_minima', 'global_value', 'global_dist', 'global_radius', 'number'}, 2);
p.bounds = [-1 1];
p = check_parameters(p, 'Internal error generating the function: check input data to be consistent. ');
f = make_function(p, 'penalty');

kept = 1:min(127, sum(cumsum(keys(:, 1) .* keys(:, 2)) <= 2e6));
functions = [{f}, functions(kept)];
keys = [key; keys(kept, :)];
end
