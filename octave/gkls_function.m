function [fun, info] = gkls_function(varargin)
%GKLS_FUNCTION A GKLS test function as a handle, for fminunc, fminsearch and sqp.
%
%   [fun, info] = gkls_function(name, value, ...)
%   [value, gradient, hessian] = fun(x)
%
%   x is a row or a column, and the gradient has its shape. An n x dim matrix, one
%   point a row, gives n values and n x dim gradients.
%
%   name             default
%   'dim'            2
%   'num_minima'     10
%   'global_value'   -1
%   'global_dist'    a third of the shortest side of the box
%   'global_radius'  half of global_dist
%   'bounds'         [-1 1]; one row [lo hi], or one row for each variable
%   'class'          a standard class, 1 to 8, in place of the six above
%   'number'         1; which function of the class, 1 to 100
%   'kind'           'D'; 'ND' has values only, 'D' a gradient, 'D2' a Hessian too
%   'outside'        beyond the box, 'penalty' gives 1e100 (the default), 'paraboloid'
%                    the bare paraboloid, and 'extend' the same smooth formulas
%
%   info has those fields and minimizers, minima, radii, delta, x_min and f_min. It
%   also has the handles gradient(x), hessian(x) and partial(points, [j k]), where
%   one index j gives a first derivative.
%
%   Example:
%      [fun, info] = gkls_function('class', 1, 'number', 54, 'outside', 'extend');
%      x = fminsearch(fun, info.x_min + 0.05)
%
%   See also gkls2matlab, gkls2matlab2, gkls_compile.

info = check_parameters(function_options(varargin));
f = make_function(info, info.outside);
smoothness = choice('kind', info.kind, {'ND', 'D', 'D2'}) - 1;

info.minimizers = f.minimizers;
info.minima = f.minima;
info.radii = f.radii;
info.delta = f.delta;
info.x_min = f.minimizers(2, :);
info.f_min = f.minima(2);
info.gradient = @(x) derivative(f, smoothness, x, 1);
info.hessian = @(x) derivative(f, smoothness, x, 2);
info.partial = @(x, indices) partial(f, smoothness, x, indices);
fun = @(x) value_and_derivatives(f, smoothness, x);
if ~isempty(f.key)
    key = f.key;
    plain = fun;
    fun = @(x) compiled_gkls(key, smoothness, x, plain);
end
end

function varargout = value_and_derivatives(f, smoothness, x)
for order = 0:max(nargout - 1, 0)
    varargout{order + 1} = derivative(f, smoothness, x, order);
end
end

function res = derivative(f, smoothness, x, order)
points = as_points(f, smoothness, x, order);
if order == 0
    res = evaluate(f, smoothness, points, 0, [], []);
elseif order == 1
    res = reshape(evaluate(f, smoothness, points, 1, 1:f.dim, []), size(x));
elseif size(points, 1) == 1
    res = hessian_at(f, points);
else
    refuse('points', 'A Hessian takes one point; got %d. For many points use info.partial.', size(points, 1));
end
end

function res = partial(f, smoothness, x, indices)
if ~any(numel(indices) == [1 2]) || ~all(ismember(indices, 1:f.dim))
    refuse('index', 'Give one or two indices from 1 to %d; got %s.', f.dim, describe(indices));
end
order = numel(indices);
res = evaluate(f, smoothness, as_points(f, smoothness, x, order), order, indices(1), indices(end));
end

function points = as_points(f, smoothness, x, order)
if order > smoothness && order == 1
    refuse('kind', 'Kind ND has no gradient. Use kind ''D'' or ''D2''.');
elseif order > smoothness
    refuse('kind', 'Only kind D2 has a Hessian. Use kind ''D2''.');
end
if iscolumn(x) && numel(x) == f.dim
    x = x.';
end
points = check_points(x, f.dim);
end
