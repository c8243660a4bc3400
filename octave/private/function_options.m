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
    standard = standard_classes();
    p.dim = standard(p.class, 1);
    p.global_dist = standard(p.class, 2);
    p.global_radius = standard(p.class, 3);
end
p = rmfield(p, 'class');
end
