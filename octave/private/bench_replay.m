function is_checked = bench_replay(solver, options, made)
% Make a few stored runs again, and refuse the file if they come out otherwise.
%
% For each ending these are its shortest run, a middle one and its longest. They are unchecked if the solver does not
% repeat itself, or if an ending's time is up before its first run has ended.
seconds_for_each_ending = 20;
is_checked = true;
current = bench_code(options, struct('best', zeros(0, 2)));
if any(strncmp({made.code}, 'y', 1) & ~strncmp({made.code}, current, 9))
    refuse_as_changed(options, 'its text has changed');
end
for ending = {'solved', 'gave up', 'budget'}
    runs = made(strcmp({made.status}, ending{1}));
    if isempty(runs)
        continue
    end
    [~, order] = sort([runs.trials]);
    repeated = order(unique([1, ceil(numel(order) / 2), numel(order)]));
    started = tic;
    for run = runs(repeated)
        brief = options;
        brief.time_limit = min(options.time_limit, seconds_for_each_ending - toc(started));
        brief.budget = min(options.budget, run.trials + 1);  % One trial more than was stored proves a difference.
        again = bench_run(solver, brief, run, @(~) []);
        if strcmp(again.status, 'timeout')
            is_checked = is_checked && ~isequal(run, runs(repeated(1)));
            break
        elseif ~bench_is_same(options, run, again)
            if follows_its_seed(solver, brief, run)
                refuse_as_changed(options, sprintf('function %d of class %d now comes out otherwise', ...
                                                   run.number, run.class));
            end
            is_checked = false;
            return
        end
    end
end
end

function answer = follows_its_seed(solver, options, run)
% Say whether two runs under one seed, at different times on the clock, have the same points and outcome.
options.kept_points = 200;
first = bench_run(solver, options, run, @(~) []);
pause(bench_clock_tick());
second = bench_run(solver, options, run, @(~) []);
answer = isequaln(first.points, second.points) && (isequal(first.best, second.best) || ...
                                                   any(strcmp({first.status, second.status}, 'timeout')));
end

function refuse_as_changed(options, evidence)
refuse('file', '%s holds results of another version of %s: %s. Give it a new ''name'', or choose another file.', ...
       options.out, options.name, evidence);
end
