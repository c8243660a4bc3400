function [solution, n_x, temps, details] = hooke_jeeves(fun, v_x, err, dist, ev, fv)
%HOOKE_JEEVES Hooke and Jeeves's pattern search: the script hj, as a function.
%
%   [solution, n_x, temps] = hooke_jeeves(fun, v_x, err, dist, ev, fv)
%
%   dist holds the first steps (0.01 by default), and the search ends once steps of at most err
%   (1e-3 by default) fail. The rest is as for sd.
%
%   Example:
%      [solution, n_x] = hooke_jeeves('test1', [0 0]);
%
%   See also hj, ch, sd.

[f, x] = optim_objective(fun, v_x);
if nargin < 3 || isempty(err)
    err = 1e-3;
end
if nargin < 4 || isempty(dist)
    dist = 0.01;
end
err = optim_positive('err', err);
steps = optim_steps(dist, numel(x));
started = tic;
solution = optim_value_or_inf(f, x);
details = struct('status', 'maxiter', 'iter', 0, 'nfev', 1, 'path', x');
while details.iter < 1000
    details.iter = details.iter + 1;
    [near, value, count] = optim_explore(f, x, solution, steps);
    details.nfev = details.nfev + count;
    if value < solution
        % As in optim, the same move is tried again. The steps double if that pays, and are cut by 20 if nothing does.
        x = 2 * near - x;
        solution = optim_value_or_inf(f, x);
        details.nfev = details.nfev + 1;
        if solution < value
            steps = 2 * steps;
        else
            x = near;
            solution = value;
        end
        details.path(end + 1, :) = x';
    elseif max(steps) <= err
        details.status = 'small step';
        break
    else
        steps = steps / 20;
    end
end
n_x = reshape(x, size(v_x));
temps = toc(started);
fprintf('n_x = %s\nstatus = %s\n', mat2str(n_x, 10), details.status);
if nargin == 6
    optim_draw('hj', f, details.path, ev, fv);
end
end
