function [solver, options] = bench_options(solver, args)
% The arguments of gkls_bench, checked.
solver = as_characters(solver);
if ischar(solver) && ~isempty(regexp(solver, '^[A-Za-z][\w.]*$', 'once'))
    solver = str2func(regexprep(solver, '\.m$', ''));
elseif ~isa(solver, 'function_handle')
    refuse('solver', 'The solver must be a handle, such as @my_solver; got %s.', describe(solver));
end
options = struct('classes', 1:8, 'functions', 1:100, 'out', '', 'name', '', 'kind', 'D', 'budget', 1e6, ...
                 'time_limit', 600, 'rule', 'box', 'count', 'evaluations', 'stochastic', [], 'repeats', 5, 'seed', 0);
options = named_options(options, args, 'gkls_bench(@my_solver, ''classes'', 1:4)');

options.classes = whole_numbers('classes', options.classes, 8);
options.functions = whole_numbers('functions', options.functions, 100);
options.budget = whole_number('', 'budget', options.budget, 1, 1e9);
options.repeats = whole_number('', 'repeats', options.repeats, 1, 1000);
options.seed = whole_number('', 'seed', options.seed, 0, 1e9);
if ~(real_scalar(options.time_limit) > 0)
    refuse('option', 'time_limit must be a positive, finite number of seconds; got %s.', describe(options.time_limit));
elseif ~isempty(options.stochastic) && ~any(real_scalar(options.stochastic) == [0 1])
    refuse('option', 'stochastic must be true or false; got %s.', describe(options.stochastic));
elseif ~ischar(options.out)
    refuse('option', 'out must be the name of a file; got %s.', describe(options.out));
end
options.kind = chosen('kind', options.kind, {'ND', 'D', 'D2'});
options.count = chosen('count', options.count, {'evaluations', 'points'});
options = with_rule(options);

if isempty(options.name)
    options.name = regexprep(func2str(solver), {'^@\(.*', '^@'}, {'solver', ''});
end
% These rules keep the name one cell of text in a spreadsheet.
if ~ischar(options.name) || isempty(regexp(options.name, '^[^-+=@#%\s",;][^",;\t\r\n]*(?<! )$', 'once'))
    refuse('option', 'name must start with a letter and hold no comma, semicolon or quotation mark; got %s.', ...
           describe(options.name));
end
end

function numbers = whole_numbers(name, given, most)
if ~isnumeric(given) || isempty(given) || ~all(ismember(given(:), 1:most))
    refuse('option', '%s must hold whole numbers from 1 to %d.', name, most);
end
numbers = unique(double(given(:)'));
end

function name = chosen(what, given, choices)
name = choices{choice(what, given, choices)};
end

function options = with_rule(options)
names = {'box', 'distance', 'error', 'percent'};
if ~ischar(options.rule)
    choice('rule', options.rule, names);
end
[name, rest] = strtok(options.rule, ':');
options.rule_name = chosen('rule', name, names);
options.rule_limit = str2double(strrep(rest(2:end), ',', '.'));
if strcmp(options.rule_name, 'box') && isempty(rest)
    options.rule = 'box';
elseif ~strcmp(options.rule_name, 'box') && real_scalar(options.rule_limit) > 0
    options.rule = sprintf('%s:%.15g', options.rule_name, options.rule_limit);
else
    refuse('option', 'The rule box takes no number, and the others a positive one, as in ''distance:0.01''; got %s.', ...
           describe(options.rule));
end
end
