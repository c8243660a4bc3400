function checks = benchmark()
% Return the checks that gkls_test makes of gkls_bench and gkls_report.
checks = {@counts_equal_an_independent_count, @a_point_outside_the_box_is_no_hit, @only_a_seed_gets_the_seed, ...
          @it_resumes_unless_the_solver_changed, @a_solver_may_change_the_folder, @a_solver_may_catch_errors, ...
          @a_solver_must_make_a_trial, @a_custom_class_without_a_wall, @the_report};
end

function runs = bench(solver, varargin)
runs = gkls_bench(solver, 'classes', 1, 'functions', 1:2, 'stochastic', false, varargin{:});
end

function points = fine_mesh()
[a, b] = meshgrid(-1:.025:1);
points = [a(:), b(:)];
end

function counts_equal_an_independent_count(~)
x = fine_mesh();
sweep = @(f, bounds) [f(x(1:100, :)); f(x(101:end, :))];
[~, info] = gkls_function('class', 1, 'number', 2);
trials_under = @(varargin) getfield(bench(sweep, 'functions', 2, varargin{:}), 'trials');
gkls_internal.expect_near(trials_under(), find(all(abs(x - info.x_min) <= 0.02, 2), 1));
gkls_internal.expect_near(trials_under('rule', 'box:0.1'), find(all(abs(x - info.x_min) <= 0.2, 2), 1));
gkls_internal.expect_near(trials_under('budget', 50), 50);
gkls_internal.expect_near(trials_under('count', 'batches'), 2);
until_stop = bench(sweep, 'functions', 2, 'until_stop', true);
assert(isequal({until_stop.trials, until_stop.status{1}}, {size(x, 1), 'solved'}));
end

function a_point_outside_the_box_is_no_hit(~)
[~, info] = gkls_function('class', 7, 'number', 80);
x = info.x_min;
[~, nearest_side] = max(abs(x));
x(nearest_side) = 1.03 * sign(x(nearest_side));
runs = bench(@(f, bounds) f([x; info.x_min]), 'classes', 7, 'functions', 80);
gkls_internal.expect_near(runs.trials, 2);
end

function only_a_seed_gets_the_seed(~)
trials_of = @(solver) getfield(bench(solver, 'stochastic', true, 'repeats', 1), 'trials')';
gkls_internal.expect_near(trials_of(@with_generations), [7 7]);
gkls_internal.expect_near(trials_of(@with_seed), [1 2]);  % The seeds of these two runs are 1 and 2.
gkls_internal.expect_near(trials_of(@(f, bounds, s) [f([1 1]); f(ones(s, 2))]), [2 3]);
end

function with_generations(f, ~, generations)
% This is with_seed with another name for its third parameter, because that name alone must decide.
if nargin < 3
    generations = 7;
end
f(ones(generations, 2));
end

function with_seed(f, ~, seed)
if nargin < 3
    seed = 7;
end
f(ones(seed, 2));
end

function it_resumes_unless_the_solver_changed(engine)
file = fullfile(engine.folder, 'counts.csv');
x = fine_mesh();
sweep_of = @(count) @(f, bounds) f(x(1:count, :));
bench(sweep_of(300), 'out', file);
stored = fileread(file);
runs = bench(sweep_of(300), 'out', file, 'functions', 1:3);
assert(numel(runs.trials) == 3 && strncmp(fileread(file), stored, numel(stored)));
gkls_internal.expect_error(@() bench(sweep_of(6000), 'out', file), 'another version');
gkls_internal.expect_error(@() bench(sweep_of(300), 'out', file, 'kind', 'ND'), 'kind is D there and ND here');
end

function a_solver_may_change_the_folder(engine)
home = pwd();
bench(@(f, bounds) visit(f, engine.folder));
assert(strcmp(pwd(), home));
end

function visit(f, folder)
back = cd(folder);
f(fine_mesh());
cd(back);
end

function a_solver_may_catch_errors(~)
runs = bench(@careful, 'budget', 20);
gkls_internal.expect_near(runs.trials, [20; 20]);
% The warning is made an error to be seen, because pkg test prints none, and Octave 10 soon overwrites lastwarn.
before = warning('query', 'gkls2matlab:solver');
restore = onCleanup(@() warning(before.state, before.identifier));
warning('error', 'gkls2matlab:solver');
gkls_internal.expect_error(@() bench(@careful, 'budget', 20), 'Remove the try around f');
end

function careful(f, ~)
for call = 1:1000
    try
        f([1 1]);
    catch
    end
end
end

function a_solver_must_make_a_trial(~)
gkls_internal.expect_error(@() bench(@(f, bounds) 0), 'without a trial');
end

function a_custom_class_without_a_wall(engine)
[~, info] = gkls_function('dim', 10, 'number', 2);
solver = @(f, bounds) [f(ones(1, 10) * 1.01); f(info.x_min + (f(2 * ones(1, 10)) == 1e100))];
file = fullfile(engine.folder, 'counts.csv');
for call = 1:2
    runs = gkls_bench(solver, 'dim', 10, 'functions', 2, 'outside', 'extend', 'stochastic', false, 'out', file);
    gkls_internal.expect_near([runs.class, runs.trials], [0 3]);
end
gkls_internal.expect_words(evalc('gkls_report(file)'), 'D outside=extend');
end

function the_report(engine)
file = fullfile(engine.folder, 'counts.csv');
id = fopen(file, 'w');
fprintf(id, 'Method;Class;Function;Trials\r\n');
fprintf(id, 'a_b;2;%d;%d\r\n', [1:100; 1e6, 2:100]);
fclose(id);
latex = fullfile(engine.folder, 'table.tex');
cells = gkls_report(file, 'latex', latex);
assert(isequal(cells(1:3, :), {'method', 'class 2'; 'a_b', '>10050.49 (1)'; 'DIRECT, quoted [1]', '1063.78'}));
gkls_internal.expect_words(fileread(latex), 'a\_b & \textgreater{}10050.49 (1)');
assert(isequal(gkls_report(file, 'budget', 2e6), {'method', 'class 2'; 'a_b', '10050.49'}));
assert(isequal(gkls_report({file, file}), cells));
cells = gkls_report(bench(@(f, bounds) f(ones(9, 2)), 'budget', 9));
assert(isequal(cells, {'method', 'class 1'; 'solver', '>9.00 (2) on 2 functions'}));
printed = evalc('gkls_report(file); bench(@(f, bounds) f([1 1]));');
assert(max(cellfun('length', strsplit(printed, char(10)))) <= 80);
end
