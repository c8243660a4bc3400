function outcome = bench_run(solver, options, run, report)
% One run of gkls_bench. With the option kept_points it has no hits, and keeps its first points.
[fun, info] = gkls_function('class', run.class, 'number', run.number, 'kind', options.kind);
rules = struct('budget', options.budget, 'time_limit', options.time_limit, 'report', report, 'kept_points', 0, ...
               'count_points', strcmp(options.count, 'points'), 'reach', Inf, 'radius', Inf, 'ceiling', Inf);
place = ((run.repeat - 1) * 8 + run.class - 1) * 100 + run.number;
rules.seed = mod(options.seed * 1000003 + place, 2 ^ 32);
switch options.rule_name
    case 'box'
        accuracy = [1e-4, 1e-6, 1e-6, 1e-7];  % in 2 to 5 variables
        rules.reach = 2 * accuracy(info.dim - 1) ^ (1 / info.dim);
    case 'distance'
        rules.reach = options.rule_limit;
        rules.radius = options.rule_limit;
    case 'error'
        rules.ceiling = info.f_min + options.rule_limit;
    case 'percent'
        rules.ceiling = info.f_min + options.rule_limit / 100 * abs(info.f_min);
end
if isfield(options, 'kept_points')
    rules.kept_points = options.kept_points;
    rules.reach = -1;
end
outcome = gkls_internal.counted_run(solver, fun, info, rules);
end
