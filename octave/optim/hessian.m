function hes = hessian(fun, x0, err)
%HESSIAN The Hessian by central differences of the gradient, with the step err.
%
%   hes = hessian(fun, x0, err)
%
%   It is not symmetrized.
%
%   Example:
%      hes = hessian('test1', [0 0], 1e-3)    % [4 -2; -2 10]
%
%   See also optim_gradient.

[f, x] = optim_objective(fun, x0);
err = optim_positive('err', err);
hes = optim_differences(@(y) optim_differences(f, y, err), x, err)';
end
