function answer = bench_is_same(options, run, outcome)
% Say whether an outcome is that of a stored run. A line in the first format, x, has no checksum of the best values.
code = bench_code(options, outcome);
answer = strcmp(outcome.status, run.status) && outcome.trials == run.trials && ...
         (run.code(1) == 'x' || strcmp(code(2:17), run.code(2:17)));
end
