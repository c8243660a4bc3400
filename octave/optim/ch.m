function [n_f, v_f, n_x] = ch(fun, v_x, dist)
%CH One exploration of hj along the axes, with the steps dist.
%
%   [n_f, v_f, n_x] = ch(fun, v_x, dist)
%
%   The outputs are the new value, the old value and the new point.
%
%   Example:
%      [n_f, v_f, n_x] = ch('test1', [0 0], [1 0.5])
%
%   See also hj.

[f, x] = optim_objective(fun, v_x);
steps = optim_steps(dist, numel(x));
v_f = optim_value_or_inf(f, x);
[x, n_f] = optim_explore(f, x, v_f, steps);
n_x = reshape(x, size(v_x));
end
