function points = bench_probe(solver, options, repeat)
% Return the solver's first points on function 1 of each class, under the seed of this repeat.
options.budget = min(options.budget, 200);
options.kept_points = 200;
points = {};
for class = options.classes
    outcome = bench_run(solver, options, struct('class', class, 'number', 1, 'repeat', repeat), @(~) []);
    if strcmp(outcome.status, 'error') && outcome.trials == 0
        refuse('solver', 'The solver failed before its first trial. It is called as solver(f, bounds). %s', ...
               outcome.message);
    end
    points{end + 1} = outcome.points;
end
end
