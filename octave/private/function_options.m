function p = function_options(args)
% Return the options of gkls_function with their defaults. A standard class sets its dimension, distance and radius.
p = struct('dim', 2, 'num_minima', 10, 'global_value', -1, 'global_dist', [], 'global_radius', [], ...
           'bounds', [-1 1], 'number', 1, 'kind', 'D', 'outside', 'penalty', 'class', []);
names = fieldnames(p)';
[p, given] = named_options(p, args, 'gkls_function(''dim'', 3, ''number'', 17)');

if given(end)
    if any(given(1:6))
        refuse('option', '''class'' fixes ''%s''. Give one or the other.', names{find(given, 1)});
    elseif ~any(real_scalar(p.class) == 1:8)
        refuse('option', 'The standard class must be a whole number from 1 to 8; got %s.', describe(p.class));
    end
    standard = [2 2 3 3 4 4 5 5; .9 .9 .66 .9 .66 .9 .66 .66; .2 .1 .2 .2 .2 .2 .3 .2];
    p.dim = standard(1, p.class);
    p.global_dist = standard(2, p.class);
    p.global_radius = standard(3, p.class);
end
p = rmfield(p, 'class');
end
