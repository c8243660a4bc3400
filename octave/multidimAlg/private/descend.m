function descend(p, rule)
% Run a line-search algorithm. The rule for its direction is 'steepest', 'newton', 'shifted', 'dfp' or 'scaled dfp'.
x = getStart(p);
g = getGrad(p, x);
H = [];
memory = struct('shift', 0, 'S', [], 's', [], 'q', []);
values = [];
k = 0;
while true
    if any(strcmp(rule, {'newton', 'shifted'}))
        H = getHess(p, x);
    end
    status = standard_test(p, g, H, k, has_converged(rule, g, values, getTol(p)));
    if isempty(status)
        [d, memory, status] = direction(rule, g, H, k, memory);
    end
    if isempty(status)
        [res, status] = line_search(p, x, d, g);
    end
    if ~isempty(status)
        setStatus(p, status);
        return
    end
    memory.s = res{1} - x;
    x = res{1};
    values = [values(max(1, end - 1):end), res{2}];
    nextPoint(p, x);
    k = k + 1;
    previous = g;
    g = getGrad(p, x);
    memory.q = g - previous;
end
end

function [res, status] = line_search(p, x, d, g)
% Call armijo for one output. The old program's armijo.m, which may hide ours, has no second one and sets no status.
setStatus(p, '');
res = armijo(p, x, d, g);
status = getStatus(p);
if isempty(status) && isequal(res{1}, x)
    status = 'stalled';
end
end

function converged = has_converged(rule, g, values, tol)
% Say whether the gradient's norm is at most tol.
%
% Steepest descent instead asks whether Aitken's limit of the last three values is within tol of the oldest. That test
% is multiplied out, so that nothing is divided by a difference that may be 0.
if strcmp(rule, 'steepest')
    drops = -diff(values);
    converged = all(g == 0) || (numel(drops) == 2 && drops(1) ^ 2 <= tol * abs(drops(1) - drops(2)));
else
    converged = g' * g <= tol ^ 2;
end
end

function [d, memory, status] = direction(rule, g, H, k, memory)
% Return the direction for iteration k + 1. The DFP rules restart every three steps, and whenever theirs leads uphill.
status = '';
switch rule
    case 'steepest'
        d = -g;
    case 'newton'
        d = ldltfactsys(H, -g);
        if all(d == 0)
            status = 'not positive definite';
            warning('gklsgui:notPositiveDefinite', 'The Hessian is not positive definite. Try LevMarq.');
        end
    case 'shifted'
        [~, d, memory.shift] = shifted_newton(H, g, memory.shift);
        if ~isfinite(memory.shift)
            status = 'not finite';
        end
    otherwise
        d = NaN(size(g));
        if k > 0 && mod(k, 3) ~= 1
            memory.S = dfp_update(memory.S, memory.s, memory.q, strcmp(rule, 'scaled dfp'));
            d = -memory.S * g;
        end
        if ~(all(isfinite(d)) && d' * g < 0)
            memory.S = eye(numel(g));
            d = -g;
        end
end
end

function S = dfp_update(S, s, q, scaled)
% Update the estimate S of the inverse Hessian, after the step s has changed the gradient by q.
u = S * q;
S = S - u * u' / (q' * u);
if scaled
    S = (s' * q) / (q' * u) * S;
end
S = S + s * s' / (s' * q);
end
