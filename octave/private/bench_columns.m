function [header, settings] = bench_columns(options)
% Return the columns of gkls_bench's file, and what those from budget to seed hold under these options.
header = {'method', 'class', 'function', 'trials', 'repeat', 'status', 'time_limit', ...
          'budget', 'kind', 'rule', 'count', 'seed', 'code'};
rule = options.rule;
if options.until_stop
    rule = [rule, ' until-stop'];
end
kind = options.kind;
if ~strcmp(options.outside, 'penalty')
    kind = [kind, ' outside=', options.outside];
end
settings = {sprintf('%d', options.budget), kind, rule, options.count, sprintf('%d', options.seed)};
end
