function grad = optim_gradient(fun, x0, err)
%OPTIM_GRADIENT The gradient by central differences with the step err.
%
%   grad = optim_gradient(fun, x0, err)
%
%   It is a column for a row x0, and a row for a column. gradient(fun, x0, err) is the same when fun
%   is a handle or a name in single quotes. Every other call of gradient goes to the built-in one.
%
%   Example:
%      grad = gradient('test1', [0 0], 1e-3)    % [10; 4]
%
%   See also hessian.

[f, x] = optim_objective(fun, x0);
grad = reshape(optim_differences(f, x, optim_positive('err', err)), size(x0'));
end
