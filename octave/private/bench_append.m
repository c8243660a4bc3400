function bench_append(options, run, outcome)
% Add a run's line to gkls_bench's file, if there is one.
if isempty(options.out)
    return
end
[~, settings] = bench_columns(options);
class = sprintf('%d', run.class);
if run.class == 0
    class = options.custom.text;
end
line = sprintf('%s,%s,%d,%d,%d,%s,%.15g,%s,%s\n', options.name, class, run.number, outcome.trials, run.repeat, ...
               outcome.status, options.time_limit, strjoin(settings, ','), bench_code(options, outcome));
bench_lock('renew', options);
write_text(options.out, 'a', line);
end
