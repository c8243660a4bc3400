function answer = bench_is_same(options, run, outcome)
% Whether an outcome is that of a stored run. A line from version 0.2.0 has no checksum of the best values.
answer = strcmp(outcome.status, run.status) && outcome.trials == run.trials && ...
         (run.code(1) == 'x' || strcmp(bench_code(options, outcome), run.code));
end
