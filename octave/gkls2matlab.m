function [res, varargout] = gkls2matlab(varargin)
%GKLS2MATLAB Describe or evaluate a GKLS test function on the box [-1, 1]^dim.
%
%   res = gkls2matlab(dim, num_minima, global_value, global_dist, global_radius, ...
%                     action, test_number, points, d1, d2)
%
%   dim            the number of variables, 2 to 1008
%   num_minima     at least 2; the paraboloid's vertex and the global minimizer count
%   global_value   the global minimum, below 0
%   global_dist    from the vertex to the global minimizer, between 0 and 1
%   global_radius  of the global minimizer's basin, at most global_dist / 2
%   action         a name or a number from the table below
%   test_number    which function of the class, 1 to 100
%   points         n x dim, one point a row
%   d1, d2         the variables of a partial derivative, counted from 1
%
%   action           needs            result
%   0 'info'                          num_minima x (dim + 2)
%   1 'ND_func'      points           n x 1, values of the continuous kind
%   2 'D_func'       points           n x 1, values of the differentiable kind
%   3 'D2_func'      points           n x 1, values of the twice differentiable kind
%   4 'D_deriv'      points, d1       n x 1
%   5 'D2_deriv1'    points, d1       n x 1
%   6 'D2_deriv2'    points, d1, d2   n x 1
%   7 'D_gradient'   one point        dim x 1
%   8 'D2_gradient'  one point        dim x 1
%   9 'D2_hessian'   one point        dim x dim
%
%   A row of 'info' is value, radius, coordinates. Row 1 is the vertex and row 2
%   the global minimizer. Outside the box every result is 1e100. Counts and indices
%   are rounded down. Recent functions are kept, so a loop generates each one once.
%   Errors have identifiers that start with 'gkls2matlab:'.
%
%   Example:
%      minima = gkls2matlab(2, 5, -1, .8, .4, 'info', 38)
%      value = gkls2matlab(2, 5, -1, .8, .4, 'D2_func', 38, [-1 -1])    % 6.4140
%
%   See also gkls2matlab2, gkls_function.

res = legacy_call(varargin, nargout, 0);
end
