function [runs, settings] = report_read(files, options)
% Return all counts of these files or results of gkls_bench, and the settings that they were made with.
%
% runs.methods holds the names. The other fields are columns with an entry for each run: method (a position among the
% names), class, number, repeat, trials, is_solved and is_cut_off. A class above 8 is a position in runs.custom_classes,
% plus 8.
settings = struct('budget', [], 'kind', [], 'rule', [], 'count', []);
for name = fieldnames(settings)'
    if ~isempty(options.(name{1}))
        settings.(name{1}) = checked_setting(name{1}, options.(name{1}));
    end
end
cells = cell(0, 6);
places = cell(0, 1);
for file = files(:)'
    if isstruct(file{1})
        [column, lines] = columns_of_runs(file{1});
        name = ['the runs of ', file{1}.settings.method];
    else
        [column, lines] = read_columns(file{1});
        name = file{1};
    end
    settings = with_stated_settings(settings, column, name);
    cells = [cells; column('method'), column('class'), column('function'), column('trials'), column('repeat'), ...
             column('status')];
    places = [places; arrayfun(@(line) sprintf('%s, line %d', name, line), lines(:), 'UniformOutput', false)];
end
usual = struct('budget', '1000000', 'kind', 'D', 'rule', 'box', 'count', 'evaluations');
for name = fieldnames(settings)'
    if isempty(settings.(name{1}))
        settings.(name{1}) = usual.(name{1});
    end
end
settings.budget = str2double(settings.budget);
settings.until_stop = ~isempty(strfind(settings.rule, 'until-stop'));
runs = as_runs(cells, places, settings.budget);
end

function [column, lines] = columns_of_runs(runs)
% Return what read_columns would, for the result of gkls_bench.
lines = 1:numel(runs.trials);
as_text = @(numbers) arrayfun(@(number) sprintf('%d', number), numbers(:), 'UniformOutput', false);
header = [{'class', 'function', 'trials', 'repeat', 'status'}, fieldnames(runs.settings)'];
table = [as_text(runs.class), as_text(runs.number), as_text(runs.trials), as_text(runs.repeat), runs.status(:), ...
         repmat(struct2cell(runs.settings)', numel(lines), 1)];
table(runs.class == 0, 1) = {runs.settings.custom_class};
column = @(name) table(:, strcmp(header, name));
end

function [column, lines] = read_columns(file)
% Read one file. column(name) gives that column's cells, which are empty if the file lacks it.
required = {'method', 'class', 'function', 'trials'};
[rows, lines] = read_rows(file);
is_header = cellfun(@(row) any(strcmpi(row, 'trials')), rows);
header = required;
is_title = false(size(rows));
if any(is_header)
    first = find(is_header, 1);
    header = regexprep(lower(rows{first}), {'^[#%]\s*', '^(method|function|repeat)s$'}, {'', '$1'});
    is_title(1:first) = cellfun('length', rows(1:first)) < 4;
    for name = required
        if sum(strcmp(header, name{1})) ~= 1
            refuse('file', '%s, line %d: the header must name the column %s once.', file, lines(first), name{1});
        end
    end
    is_header = cellfun(@(row) isequal(lower(row), lower(rows{first})), rows);
end
is_comment = cellfun(@(row) numel(row) < 4 && ~isempty(regexp(row{1}, '^[#%]', 'once')), rows);
is_data = ~(is_header | is_title | is_comment);
rows = rows(is_data);
lines = lines(is_data);
if isempty(rows)
    refuse('file', '%s holds no counts. The columns are method, class, function and trials.', file);
end
table = repmat({''}, numel(rows), numel(header) + 1);  % The last column stands for those that the file lacks.
for i = 1:numel(rows)
    if numel(rows{i}) > numel(header)
        refuse('file', '%s, line %d has %d cells, but the table has %d columns. Write no thousands separators.', ...
               file, lines(i), numel(rows{i}), numel(header));
    end
    table(i, 1:numel(rows{i})) = rows{i};
end
column = @(name) table(:, find([strcmp(header, name), true], 1));
end

function settings = with_stated_settings(settings, column, file)
% Add the settings that a file states in its columns. They must agree with those known so far.
for name = fieldnames(settings)'
    stated = unique(column(name{1}));
    for text = reshape(stated(~cellfun('isempty', stated)), 1, [])
        value = checked_setting(name{1}, text{1});
        if ~isempty(settings.(name{1})) && ~strcmp(settings.(name{1}), value)
            refuse('file', 'In %s the %s is %s, but %s was given before. Such counts cannot be compared.', ...
                   file, name{1}, value, settings.(name{1}));
        end
        settings.(name{1}) = value;
    end
end
end

function text = checked_setting(name, given)
% Return a setting as text in its usual spelling, so that equal settings compare equal.
switch name
    case 'budget'
        if ischar(given)
            given = str2double(strrep(given, ',', '.'));
        end
        text = sprintf('%d', whole_number('', 'budget', given, 1, 1e9));
    case 'kind'
        [given, ending] = without_ending(given, ' outside=(paraboloid|extend)$');
        text = [chosen('kind', given, {'ND', 'D', 'D2'}), ending];
    case 'count'
        text = chosen('count', given, {'evaluations', 'points', 'batches'});
    otherwise
        [given, ending] = without_ending(given, ' until-stop$');
        text = [rule_of(given), ending];
end
end

function [given, ending] = without_ending(given, pattern)
% Split off what gkls_bench writes after a setting, if that is text which has it.
ending = '';
if ischar(given) && isrow(given)
    ending = regexp(lower(given), pattern, 'match', 'once');
    given = given(1:end - numel(ending));
end
end

function runs = as_runs(cells, places, budget)
% Turn the cells of text into runs, or refuse the first line that is unclear. places names each line.
refuse_any(cellfun('isempty', cells(:, 1)), places, 'the method has no name');
refuse_any(ismember(lower(cells(:, 1)), {'total', 'sum', 'mean', 'average'}), places, 'it looks like a summary');
runs.methods = unique(cells(:, 1), 'stable');
[~, runs.method] = ismember(cells(:, 1), runs.methods);
is_custom = strncmpi(cells(:, 2), 'dim=', 4);
runs.custom_classes = unique(lower(cells(is_custom, 2)), 'stable');
[~, position] = ismember(lower(cells(:, 2)), runs.custom_classes);
cells(is_custom, 2) = {'8'};
runs.class = position + whole_numbers(regexprep(cells(:, 2), '^class[ _]?', '', 'ignorecase'), places, 'class', 1, 8);
runs.number = whole_numbers(cells(:, 3), places, 'function', 1, 100);
cells(cellfun('isempty', cells(:, 5)), 5) = {'1'};
runs.repeat = whole_numbers(cells(:, 5), places, 'repeat', 0, 2 ^ 32);

status = regexprep(lower(cells(:, 6)), '[\s_-]+', ' ');
says_solved = ismember(status, {'solved', 'success', 'hit', 'found', 'ok', 'yes', 'true'});
says_failed = ismember(status, {'unsolved', 'failed', 'failure', 'fail', 'not solved', 'no', 'false', 'budget', ...
                                'gave up'});
runs.is_cut_off = ismember(status, {'timeout', 'error', 'crashed'});
says_nothing = cellfun('isempty', status);
refuse_any(~(says_solved | says_failed | runs.is_cut_off | says_nothing), places, ...
           'the status is unclear. Write solved, unsolved, budget, gave up, timeout, error or crashed');

texts = lower(cells(:, 4));
is_endless = ismember(texts, {'inf', 'infinity'}) | (says_failed & ismember(texts, {'', 'nan', 'na', '-'}));
is_bound = strncmp(texts, '>', 1) | is_endless;
texts(is_endless) = {sprintf('%d', budget)};
runs.trials = whole_numbers(regexprep(texts, '^>\s*', ''), places, 'trials', 0, 1e15);
refuse_any(says_solved & is_bound, places, 'a solved run needs its number of trials');
refuse_any(((says_nothing & is_bound) | strcmp(status, 'budget')) & runs.trials < budget, places, ...
           sprintf('the budget ended before trial %d. Give the true one as ''budget''', budget));
runs.is_solved = (says_solved & runs.trials <= budget) | (says_nothing & runs.trials < budget);
refuse_any(runs.is_solved & runs.trials == 0, places, 'a solved run has at least one trial');
runs.trials = min(runs.trials, budget);

% A run that stands twice is read once, if its results are equal.
keys = [runs.method, runs.class, runs.number, runs.repeat];
[~, distinct] = unique([keys, runs.trials, runs.is_solved, runs.is_cut_off], 'rows', 'first');
[~, firsts] = unique(keys, 'rows', 'first');
refuse_any(ismember(1:numel(places), setdiff(distinct, firsts)), places, ...
           'it is the same run as an earlier line, with another result. Add a column repeat');
for name = {'method', 'class', 'number', 'repeat', 'trials', 'is_solved', 'is_cut_off'}
    runs.(name{1}) = runs.(name{1})(sort(firsts));
end
end

function numbers = whole_numbers(texts, places, name, low, high)
refuse_any(~cellfun('isempty', regexp(texts, '^[1-9]\d{0,2}[.,]\d{3}$', 'once')), places, ...
           'a number could mean decimals or thousands. Write it with digits alone');
numbers = str2double(strrep(texts, ',', '.'));
refuse_any(~(imag(numbers) == 0 & numbers >= low & numbers <= high & numbers == floor(numbers)), places, ...
           sprintf('the %s must be a whole number from %d to %.10g', name, low, high));
end

function refuse_any(is_wrong, places, fault)
if any(is_wrong)
    refuse('file', '%s: %s.', places{find(is_wrong, 1)}, fault);
end
end
