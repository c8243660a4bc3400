function bench_append(options, run, outcome)
% Add a run's line to gkls_bench's file, if there is one.
if ~isempty(options.out)
    [~, settings] = bench_columns(options);
    line = sprintf('%s,%d,%d,%d,%d,%s,%.15g,%s,%s\n', options.name, run.class, run.number, outcome.trials, ...
                   run.repeat, outcome.status, options.time_limit, strjoin(settings, ','), ...
                   bench_code(options, outcome));
    write_text(options.out, 'a', line);
end
end
