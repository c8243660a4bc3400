function outcome = counted_run(solver, fun, info, rules)
% Run a solver on a GKLS function and count its trials, for gkls_bench and for campaigns that Python runs.
%
% The fields of rules are budget, seed, time_limit, count_points, and the test for a hit: a point within reach of the
% global minimizer in every variable and within radius of it, whose value is at most ceiling. The first kept_points
% points are recorded. report(outcome) is called as soon as that is known, because a solver may catch the error that
% ends its run. The outcome has a status, the trials, a message, and each new best value with its trial.
dim = info.dim;
target = info.x_min;
reach = rules.reach;
budget = rules.budget;
time_limit = rules.time_limit;
keeps_points = rules.count_points || rules.kept_points > 0;
count = 0;
lowest = Inf;
best = zeros(0, 2);
kept = zeros(0, dim);
last_points = zeros(0, dim);
last_outputs = 0;
over = false;
outcome = [];
started = tic;
try
    gkls_internal.call_solver(solver, @objective, info.bounds, rules.seed);
    conclude('gave up', count, 'It returned before a hit, with trials left.');
catch failure
    conclude('error', count, described(failure));
end

    function varargout = objective(x)
        if ~over
            outputs = max(nargout, 1);
            [varargout{1:outputs}] = fun(x);
            tally(double(reshape(x, [], dim)), varargout{1}, outputs);
        end
        if over
            error('gkls2py:finished', 'The run is over.');
        end
    end

    function tally(points, values, outputs)
        cost = outputs;  % the value, the gradient and the Hessian are a trial each
        if keeps_points
            cost = remember(points, outputs);
        end
        near = all(abs(points - target) <= reach, 2);
        hit = [];
        if any(near)
            hit = find(near & values <= rules.ceiling & sqrt(sum((points - target) .^ 2, 2)) <= rules.radius, 1);
        end
        if min(values) < lowest
            note_best(values(1:min([numel(values), hit, budget - count])));
        end
        if count + hit <= budget
            conclude('solved', count + hit, '');
        end
        count = count + cost * numel(values);
        if count >= budget
            conclude('budget', budget, '');
        elseif toc(started) > time_limit
            conclude('timeout', count, sprintf('It ran past the time limit of %g s.', time_limit));
        end
    end

    function cost = remember(points, outputs)
        % What each point costs. Counting points, derivatives that follow their value at once are free.
        cost = outputs;
        if rules.count_points
            same = isequal(points, last_points) || (~isempty(last_points) && isequal(points, last_points(end, :)));
            cost = ~(same && outputs > last_outputs);
            last_points = points;
            last_outputs = outputs;
        end
        kept = [kept; points(1:min(end, rules.kept_points - size(kept, 1)), :)];
    end

    function note_best(values)
        running = cummin([lowest; values]);
        gains = find(diff(running) < 0);
        best = [best; count + gains(:), reshape(running(gains + 1), [], 1)];
        lowest = running(end);
    end

    function conclude(status, trials, message)
        if ~over
            over = true;
            outcome = struct('status', status, 'trials', trials, 'message', message, 'best', best, 'points', kept);
            rules.report(outcome);
        end
    end
end

function text = described(failure)
text = strtrim(failure.message);
if ~isempty(failure.stack)
    text = sprintf('%s (in %s, line %d)', text, failure.stack(1).name, failure.stack(1).line);
end
end
