function cells = gkls_report(files, varargin)
%GKLS_REPORT Compare methods by their counts of trials, beside the published means.
%
%   gkls_report(files, name, value, ...)
%   cells = gkls_report(...)
%
%   files is the name of a text table, or what gkls_bench has returned, or a cell array of those. A
%   table is from gkls_bench, or has the columns method, class, function and trials, and optionally
%   repeat and status. The report has a row of mean trials for each method, and a column for each
%   class. A mean over part of a class says on how many functions it rests.
%
%   The published means appear if the counts were made as in the papers: on all 100 functions of
%   kind D, under the box rule, with a budget of a million.
%
%   name           default
%   'plot'         false; true draws the share of functions solved within K trials, for each class
%   'latex'        none; a file that gets the table, for \input
%   'published'    true; false leaves the published means out
%   'budget'       as the files state it, or else 1e6. A count that reaches it is a failure.
%   'kind'         as the files state it, or else 'D'
%   'rule'         as the files state it, or else 'box'
%   'count'        as the files state it, or else 'evaluations'
%
%   cells is the table as text, with its header.
%
%   Example:
%      file = [tempname(), '.csv'];
%      search = @(f, bounds) f(2 * rand(20000, size(bounds, 1)) - 1);
%      gkls_bench(search, 'name', 'random', 'classes', 1, 'functions', 1:5, 'out', file);
%      gkls_report(file)
%      delete(file);
%
%   See also gkls_bench.
options = struct('plot', false, 'latex', '', 'published', true, 'budget', [], 'kind', [], 'rule', [], 'count', []);
options = named_options(options, varargin, 'gkls_report(''counts.csv'', ''plot'', true)');
draws = true_or_false('plot', options.plot);
quotes = true_or_false('published', options.published);
if ~ischar(options.latex)
    refuse('option', 'latex must be the name of a file; got %s.', describe(options.latex));
end
if ischar(files) || isa(files, 'string')
    files = cellstr(files);
elseif isstruct(files)
    files = num2cell(files);
end
is_source = @(source) (ischar(source) && isrow(source)) || (isscalar(source) && isfield(source, 'settings'));
if iscell(files)
    files = cellfun(@as_characters, files, 'UniformOutput', false);
end
if ~iscell(files) || isempty(files) || ~all(cellfun(is_source, files(:)))
    refuse('file', 'files must be the name of a file, the result of gkls_bench, or a cell array of those; got %s.', ...
           describe(files));
end
[runs, settings] = report_read(files, options);
[table, notes] = report_table(runs, settings, quotes);
if ~isempty(options.latex)
    replace_text(options.latex, report_latex(table, notes));
end
print_table(table, notes);
if draws
    report_plot(runs, settings);
end
if nargout > 0
    cells = table;
end
end

function print_table(table, notes)
widths = max(cellfun('length', table), [], 1);
disp('Mean trials');
for i = 1:size(table, 1)
    fprintf('%-*s', widths(1), table{i, 1});
    for j = 2:numel(widths)
        fprintf('  %*s', widths(j), table{i, j});
    end
    fprintf('\n');
end
for note = notes
    print_note('%s', note{1});
end
end
