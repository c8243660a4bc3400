function res = problemQuantity(p, purpose, x)
% Ask Python for one evaluation. The purpose goes along, so that Python counts and records what this side does.
if numel(x) ~= p.dim
    error('The problem has %d variables; got a point with %d.', p.dim, numel(x));
end
shapes = [1 1; p.dim 1; p.dim p.dim; 1 1];
res = gkls2py_ask(p.pipes, purpose, x, shapes(mod(purpose, 10) + 1, :));
end
