function outcome = bench_run(solver, options, run, report)
% Make one run of gkls_bench. With the option kept_points it has no hits, and keeps its first points.
if run.class == 0
    pairs = options.custom.pairs;
    side_share = options.custom.side_share;
else
    standard = standard_classes();
    pairs = {'class', run.class};
    side_share = standard(run.class, 4) ^ (1 / standard(run.class, 1));
end
[fun, info] = gkls_function(pairs{:}, 'number', run.number, 'kind', options.kind, 'outside', options.outside);
rules = struct('budget', options.budget, 'time_limit', options.time_limit, 'report', report, ...
               'kept_points', options.kept_points, 'count', options.count, 'until_stop', options.until_stop, ...
               'reach', Inf, 'radius', Inf, 'ceiling', Inf);
% Every run has its own seed, which depends only on its class, its function, its repeat and the option seed.
place = ((run.repeat - 1) * 8 + run.class - 1) * 100 + run.number;
rules.seed = mod(options.seed * 1000003 + place, 2 ^ 32);
switch options.rule_name
    case 'box'
        if ~isnan(options.rule_limit)
            side_share = options.rule_limit;
        end
        rules.reach = side_share * (info.bounds(:, 2) - info.bounds(:, 1))';
    case 'distance'
        rules.reach = options.rule_limit;
        rules.radius = options.rule_limit;
    case 'error'
        rules.ceiling = info.f_min + options.rule_limit;
    case 'percent'
        rules.ceiling = info.f_min + options.rule_limit / 100 * abs(info.f_min);
end
if options.kept_points > 0
    rules.reach = -1;
end
outcome = gkls_internal.counted_run(solver, fun, info, rules);
end
