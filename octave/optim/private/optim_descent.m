function [solution, n_x, temps, details] = optim_descent(method, fun, v_x, err, ev, fv)
% Run sd, gc or nr. They differ only in their direction, and take all derivatives by differences with the step err.
[f, x] = optim_objective(fun, v_x);
if nargin < 4 || isempty(err)
    usual = struct('sd', 1e-5, 'gc', 1e-3, 'nr', 1e-3);
    err = usual.(method);
end
err = optim_positive('err', err);
n = numel(x);
started = tic;
details = struct('status', 'maxiter', 'iter', 0, 'nfev', 0, 'path', x');
d = zeros(n, 1);
if strcmp(method, 'gc')
    g = optim_differences(f, x, err);  % optim takes the first gradient twice, and both count.
    details.nfev = 2 * n;
end

while details.iter < 500
    if strcmp(method, 'nr')
        H = optim_differences(@(y) optim_differences(f, y, err), x, err)';
        details.nfev = details.nfev + 4 * n ^ 2;
    elseif strcmp(method, 'gc')
        old = g;
    end
    g = optim_differences(f, x, err);
    details.nfev = details.nfev + 2 * n;
    if ~all(isfinite(g))
        details.status = 'not finite';
        break
    end
    switch method
        case 'sd'
            d = -g;
        case 'gc'
            d = (g' * g) / (old' * old) * d - g;
        case 'nr'
            d = newton_direction(H, g);
    end
    if ~(all(isfinite(d)) && g' * d < 0)
        d = -g;
    end

    [t, count] = optim_step(optim_line(f, x, d), norm(d), err);
    details.nfev = details.nfev + count;
    if isinf(t)
        details.status = 'unbounded';
        break
    end
    before = x;
    x = x + t * d;
    details.iter = details.iter + 1;
    details.path(end + 1, :) = x';
    if norm(x - before) <= err
        details.status = 'small step';
        break
    end
end

solution = f(x);
details.nfev = details.nfev + 1;
n_x = reshape(x, size(v_x));
temps = toc(started);
fprintf('solution = %.10g\nn_x = %s\niter = %d\ntemps = %.3g\nstatus = %s\n', ...
        solution, mat2str(n_x, 10), details.iter, temps, details.status);
if nargin == 6
    optim_draw(method, f, details.path, ev, fv);
end
end

function d = newton_direction(H, g)
% Return Newton's direction, which is not finite if H is singular.
%
% It substitutes by hand, because for a singular matrix a backslash would warn and fall back on least squares.
d = NaN(size(g));
if all(isfinite(H(:)))
    [L, U, P] = lu(H');
    d = -(P * g);
    n = numel(g);
    for i = 2:n
        d(i) = d(i) - L(i, 1:i - 1) * d(1:i - 1);
    end
    for i = n:-1:1
        d(i) = (d(i) - U(i, i + 1:n) * d(i + 1:n, 1)) / U(i, i);
    end
end
end
