function trust_region(p, dogleg)
% Run one of the two trust-region algorithms, as in algorithm 4.1 of Nocedal and Wright.
%
% The radii 0.2 and 0.5, and the limits 1/5, 1/4 and 3/4 on the ratio of the true to the predicted decrease, are
% GklsGUI's. As in GklsGUI, the dogleg evaluates its point again in every iteration, and counts rejected steps.
x = getStart(p);
if ~dogleg
    f = getValue(p, x);
end
g = getGrad(p, x);
H = getHess(p, x);
radius = 0.2;
shift = 0;
accepted = true;
k = 0;
while true
    status = standard_test(p, g, H, k, g' * g <= getTol(p) ^ 2);
    if ~isempty(status)
        break
    elseif dogleg
        f = getValue(p, x);
        if accepted
            [B, newton, shift] = shifted_newton(H, g, shift);
        end
        [s, on_boundary] = dogleg_step(g, B, newton, radius);
    else
        B = H;
        [s, on_boundary] = cauchy_step(g, B, radius);
    end

    promised = f - (f + g' * s + s' * B * s / 2);
    if ~isfinite(f) || ~isfinite(shift)
        status = 'not finite';
        break
    elseif ~(promised > 0) || all(x + s == x)
        status = 'stalled';
        break
    end
    trial = getValue(p, x + s);
    ratio = (f - trial) / promised;
    accepted = isfinite(trial) && ratio > 1 / 5;
    if ~(accepted && ratio >= 1 / 4)
        radius = norm(s) / 4;
    elseif ratio > 3 / 4 && on_boundary
        radius = min(2 * radius, 0.5);
    end
    if accepted
        x = x + s;
        f = trial;
        nextPoint(p, x);
        g = getGrad(p, x);
        H = getHess(p, x);
    end
    k = k + (accepted || dogleg);
end
setStatus(p, status);
end

function [s, on_boundary] = cauchy_step(g, B, radius)
% Return the model's minimum along the negative gradient, within the radius.
curvature = g' * B * g;
on_boundary = ~(curvature > 0 && g' * g / curvature < radius / norm(g));
if on_boundary
    s = -(radius / norm(g)) * g;
else
    s = -(g' * g / curvature) * g;
end
end

function [s, on_boundary] = dogleg_step(g, B, newton, radius)
% Follow the path to the model's minimum along the gradient and on to Newton's point, as far as the radius allows.
on_boundary = norm(newton) >= radius;
corner = -(g' * g / (g' * B * g)) * g;
if norm(newton) <= radius
    s = newton;
elseif norm(corner) >= radius
    s = -radius * g / norm(g);
else
    leg = newton - corner;
    a = leg' * leg;
    b = corner' * leg;
    s = corner + (-b + sqrt(b ^ 2 - a * (corner' * corner - radius ^ 2))) / a * leg;
end
end
