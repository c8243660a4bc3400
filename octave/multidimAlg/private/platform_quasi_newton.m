function platform_quasi_newton(p, with_gradient)
% Run fminunc, and append each new iterate to the path once.
last = getStart(p);
moves = 0;
status = 'maxiter';
if ~isfinite(problemQuantity(p, 0, last))
    status = 'not finite';
elseif getMaxiter(p) > 0
    options = optimset('GradObj', with_gradient, 'TolFun', getTol(p), 'MaxIter', getMaxiter(p) + 1, ...
                       'MaxFunEvals', Inf, 'OutputFcn', @observe, 'Display', 'off');
    [x, ~, outcome] = fminunc(@objective, last, options);
    observe(x);
    if outcome > 0
        status = 'converged';
    elseif outcome < -1
        status = 'stalled';
    end
end
setStatus(p, status);

    function [value, gradient] = objective(x)
        value = getValue(p, x);
        if nargout > 1
            gradient = getGrad(p, x);
        end
    end

    function stop = observe(x, varargin)
        if any(x(:) ~= last) && moves < getMaxiter(p)
            last = x(:);
            moves = moves + 1;
            nextPoint(p, last);
        end
        stop = moves >= getMaxiter(p);
    end
end
