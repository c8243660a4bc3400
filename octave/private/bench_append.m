function bench_append(options, code, run, outcome)
if ~isempty(options.out)
    [~, settings] = bench_columns(options);
    line = sprintf('%s,%d,%d,%d,%d,%s,%.15g,%s,%s\n', options.name, run.class, run.number, outcome.trials, ...
                   run.repeat, outcome.status, options.time_limit, strjoin(settings, ','), code);
    write_text(options.out, 'a', line);
end
end
