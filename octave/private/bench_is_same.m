function answer = bench_is_same(options, run, outcome)
% Say whether an outcome is that of a stored run. A line in the first format, x, has no checksum of the best values.
answer = strcmp(outcome.status, run.status) && outcome.trials == run.trials && ...
         (run.code(1) == 'x' || strcmp(bench_code(options, outcome), run.code));
end
