function [solution, n_x, temps, details] = nr(fun, v_x, varargin)
%NR Newton's method, from values alone.
%
%   [solution, n_x, temps] = nr(fun, v_x, err, ev, fv)
%
%   fun is a function of one vector, or its name, and v_x is the start. err (1e-3 by default) is both
%   the step of the differences and the stopping distance. The outputs are the value, the point and the
%   seconds. Given the grids ev and fv, two variables and a display, it draws the function and the path.
%   A fourth output has the fields status, iter, nfev and path.
%
%   Example:
%      [solution, n_x] = nr('test1', [10 10], 1e-3);    % n_x is about [-3 -1]
%
%   See also sd, gc, nm, hj.

[solution, n_x, temps, details] = optim_descent('nr', fun, v_x, varargin{:});
end
