function [res, varargout] = gkls2matlab2(varargin)
%GKLS2MATLAB2 Describe or evaluate a GKLS test function of two variables on a mesh.
%
%   res = gkls2matlab2(num_minima, global_value, global_dist, global_radius, ...
%                      action, test_number, x, y, d1, d2)
%
%   The arguments and actions are those of gkls2matlab with dim = 2, except that the
%   points come as two arrays x and y of one size. Actions 1 to 6 give a result of
%   that size. Actions 7 to 9 take one point and give 2 x 1 or 2 x 2.
%
%   Example:
%      [a, b] = meshgrid(-1:.4:1);
%      c = gkls2matlab2(5, -1, .8, .4, 'D2_func', 38, a, b)    % c(1, 1) is 6.4140
%
%   See also gkls2matlab, gkls_function.

res = legacy_call(varargin, nargout, 1);
end

%!demo
%! % This is function 38 of the documented example.
%! [a, b] = meshgrid(-1:.02:1);
%! surf(a, b, gkls2matlab2(5, -1, .8, .4, 'D2_func', 38, a, b), 'EdgeColor', 'none');
%! title('GKLS function 38');
