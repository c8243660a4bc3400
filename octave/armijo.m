function [res, status] = armijo(p, x, d, g)
%ARMIJO A line search on the problem p from x along d, where g is the gradient at x.
%
%   res = armijo(p, x, d, g) is the cell {point, value}. A step of 0.1 is doubled while it earns
%   half of what the slope promises, and then halved until it does.
%
%   [res, status] = armijo(...) also gives '' or, where there is no step and res holds x itself,
%   'stalled', 'not finite' or 'unbounded'. getStatus(p) gives the same.
%
%   See also problem.

[point, value, status] = search(p, x, reshape(d, size(x)), d(:)' * g(:) / 2);
if ~isempty(status)
    point = x;
    value = problemQuantity(p, 0, x);
end
res = {point, value};
lineSearchEnded(p, status);
end

function [point, value, status] = search(p, x, d, slope)
% Return the next point and its value, or else a status. slope is half of the true slope along d.
point = [];
value = [];
status = 'stalled';
if ~(isfinite(slope) && slope < 0)
    return
end
start = getValue(p, x);
if ~isfinite(start)
    status = 'not finite';
    return
end
acceptable = @(value, step) isfinite(value) && value <= start + slope * step;

step = 0.1;
while acceptable(getValue(p, x + step * d), step)
    step = 2 * step;
    if step > 1e60
        status = 'unbounded';
        return
    end
end
while true
    step = step / 2;
    point = x + step * d;
    if all(point == x)
        return
    end
    value = getValue(p, point);
    if acceptable(value, step)
        status = '';
        return
    end
end
end
