function f = make_function(p, outside)
% Make a function from checked parameters. f.key names it to the accelerator, and is empty without one.
rule = choice('outside rule', outside, {'penalty', 'paraboloid', 'extend'});
key = [];
f = [];
if is_overfull(p)
    % No attempt can succeed, and in plain code they would take long.
elseif is_compiled()
    key = [p.dim, p.num_minima, p.global_value, p.global_dist, p.global_radius, p.number, rule - 1, p.bounds(:)'];
    [table, delta] = compiled_gkls(key);
    if ~isempty(table)
        f = struct('minima', table(:, 1), 'radii', table(:, 2), 'minimizers', table(:, 3:end), 'delta', delta);
    end
else
    if p.num_minima ^ 2 * p.dim > 2e9
        warning('gkls2matlab:slow', ['Making %d minima in plain code can take minutes. After gkls_compile it takes ' ...
                                     'seconds.'], p.num_minima);
    end
    f = generate(p);
end
if isempty(f)
    refuse('class', 'The box is too small to keep %d minimizers 1e-10 apart. Use a larger box or fewer minima.', ...
           p.num_minima);
end
f = add_table(f, p.bounds, rule);
f.key = key;
end

function answer = is_overfull(p)
% Say whether an attempt is expected to have more than 30 pairs of minimizers that are too close.
%
% Then all attempts fail, but for a chance of 1e-9.
shares = 1e-10 ./ (p.bounds(:, 2) - p.bounds(:, 1));
unit_ball = exp(p.dim / 2 * log(pi) - gammaln(p.dim / 2 + 1));
chance_of_a_pair = unit_ball * prod(shares .* (1 - shares / 2));
answer = (p.num_minima - 2) * (p.num_minima - 3) / 2 * chance_of_a_pair > 30;
end
