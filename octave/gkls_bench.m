function runs = gkls_bench(solver, varargin)
%GKLS_BENCH Benchmark a solver on the standard classes, and print the table that papers give.
%
%   gkls_bench(@solver, name, value, ...)
%   runs = gkls_bench(...)
%
%   The solver is a function solver(f, bounds) or solver(f, bounds, seed), where bounds has one row
%   [lo hi] for each variable. f takes a point, or one point a row; [value, gradient] = f(x) is two
%   trials. At the first hit, or at the end of the budget, f raises an error to end the run.
%
%   name           default
%   'classes'      1:8
%   'functions'    1:100
%   'out'          none; a CSV file that gains a line for each run. The same call resumes.
%   'name'         the solver's own, for the table and the file
%   'kind'         'D'; or 'ND' or 'D2'
%   'budget'       1e6; the most trials of one run
%   'time_limit'   600; the most seconds of one run, checked at each trial
%   'rule'         'box'; or, for example, 'distance:0.01', 'error:1e-4' or 'percent:0.01'
%   'count'        'evaluations'; with 'points', a value and its derivatives are one trial
%   'stochastic'   observed under two seeds; true or false declares it
%   'repeats'      5; the runs of a stochastic solver on each function
%   'seed'         0; the seed of every run derives from it
%
%   runs has the columns class, number, repeat, trials and status. With Python, the command
%   gkls2py import counts.csv --out run  makes every table and figure from the file.
%
%   Example:
%      search = @(f, bounds) f(2 * rand(20000, size(bounds, 1)) - 1);
%      gkls_bench(search, 'name', 'random', 'classes', 1, 'functions', 1:5, 'budget', 20000)
%
%   See also gkls_function.

[solver, options] = bench_options(solver, varargin);
restore = keep_generators();  % until this function ends
[codes, stochastic] = bench_observe(solver, options);
made = bench_resume(options, codes);
is_observed = isempty(options.stochastic);
if is_observed
    stochastic = stochastic || any([made.repeat] > 1);
else
    stochastic = options.stochastic;
end

made = complete(solver, options, codes, made, stochastic);
if is_observed && ~stochastic && longest_runs_differ(solver, options, made)
    stochastic = true;
    made = complete(solver, options, codes, made, stochastic);
end
made = made(ismember([made.class], options.classes) & ismember([made.number], options.functions) & ...
            [made.repeat] <= repeats_of(options, stochastic));
bench_table(made, options, stochastic);
if nargout > 0
    runs = struct('class', [made.class]', 'number', [made.number]', 'repeat', [made.repeat]', ...
                  'trials', [made.trials]', 'status', {{made.status}'});
end
end

function count = repeats_of(options, stochastic)
count = 1;
if stochastic
    count = options.repeats;
end
end

function made = complete(solver, options, codes, made, stochastic)
for class = options.classes
    for repeat = 1:repeats_of(options, stochastic)
        stored = made([made.class] == class & [made.repeat] == repeat);
        for number = setdiff(options.functions, [stored.number])
            run = struct('class', class, 'number', number, 'repeat', repeat, 'trials', 0, 'status', '');
            outcome = bench_run(solver, options, run, @(ended) bench_append(options, codes{class}, run, ended));
            if strcmp(outcome.status, 'error')
                warning('gkls2matlab:solver', 'Class %d, function %d: %s', class, number, outcome.message);
            end
            run.trials = outcome.trials;
            run.status = outcome.status;
            made(end + 1) = run;
        end
    end
end
end

function differ = longest_runs_differ(solver, options, made)
% A solver may draw its first random number late, so the longest run of each class is made under a second seed.
differ = false;
for class = options.classes
    stored = made([made.class] == class & ~ismember({made.status}, {'timeout', 'error'}));
    [~, longest] = max([stored.trials]);
    if ~differ && ~isempty(longest)
        run = stored(longest);
        run.repeat = 2;
        again = bench_run(solver, options, run, @(~) []);
        differ = again.trials ~= run.trials && ~strcmp(again.status, 'timeout');
    end
end
end

function restore = keep_generators()
if exist('OCTAVE_VERSION', 'builtin')
    names = {'rand', 'randn', 'rande', 'randg', 'randp'};
    states = cellfun(@(name) feval(name, 'state'), names, 'UniformOutput', false);
    restore = onCleanup(@() cellfun(@(name, state) feval(name, 'state', state), names, states));
else
    state = rng();
    restore = onCleanup(@() rng(state));
end
end
