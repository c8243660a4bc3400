function [fun, info] = gkls_function(varargin)
%GKLS_FUNCTION A GKLS test function as a handle, for fminunc, fminsearch and sqp.
%
%   [fun, info] = gkls_function(name, value, ...)
%   [value, gradient, hessian] = fun(x)
%
%   x is a row or a column, and the gradient has its shape. An n x dim matrix, one
%   point a row, gives n values and n x dim gradients. For a mesh, use
%   reshape(fun([X(:) Y(:)]), size(X)).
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
info.gradient = @(x) gkls_plain('handle', smoothness, f, x, 'gradient');
info.hessian = @(x) gkls_plain('handle', smoothness, f, x, 'hessian');
info.partial = @(x, indices) gkls_plain('handle', smoothness, f, x, 'partial', indices);
fun = @(x, varargin) gkls_plain('fun', smoothness, f, x, varargin);
if ~isempty(f.key)
    key = f.key;
    plain = fun;
    fun = @(x, varargin) compiled_gkls(key, smoothness, x, plain, varargin);
end
end
