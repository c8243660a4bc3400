function points = bench_probe(solver, options, repeat)
% Return the solver's first 1,000 points on the first function, under the seed of this repeat, as a Python campaign
% does.
options.budget = min(options.budget, 1000);
options.kept_points = 1000;
run = struct('class', options.classes(1), 'number', options.functions(1), 'repeat', repeat);
outcome = bench_run(solver, options, run, @(~) []);
if strcmp(outcome.status, 'error') && outcome.trials == 0
    refuse('solver', 'The solver failed before its first trial. It is called as solver(f, bounds). %s', ...
           outcome.message);
end
points = outcome.points;
end
