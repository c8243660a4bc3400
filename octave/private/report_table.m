function [table, notes] = report_table(runs, settings, quotes)
% Return the mean trials as cells of text with a header, and the sentences that belong under them.
classes = unique(runs.class)';
table = [{'method'}, arrayfun(@class_name, classes, 'UniformOutput', false)];
for method = 1:numel(runs.methods)
    means = arrayfun(@(class) own_mean(runs, method, class, settings), classes, 'UniformOutput', false);
    table(end + 1, :) = [runs.methods(method), means];
end
notes = {sprintf('The kind is %s, the rule is %s, trials count %s, and the budget is %d.', ...
                 settings.kind, settings.rule, settings.count, settings.budget)};
for k = 1:numel(runs.custom_classes)
    notes{end + 1} = sprintf('The class %s is %s.', class_name(8 + k), runs.custom_classes{k});
end
if settings.until_stop
    notes{end + 1} = 'A mean is of all trials until the stop, and the share of successes follows it.';
else
    notes{end + 1} = 'A failure counts as the budget, which makes a mean a lower bound, written >mean (failures).';
end
is_like_the_papers = strcmp(settings.kind, 'D') && strcmp(settings.rule, 'box') && settings.budget == 1e6 && ...
                     ~strcmp(settings.count, 'batches') && numel(unique(runs.number)) == 100 && classes(1) <= 8;
if quotes && is_like_the_papers
    [quoted, sources] = published_rows(classes);
    table = [table; quoted];
    notes = [notes, {'A quoted row was not computed here. MultK counts a value and its gradient as one trial.', ...
                     'The failures of a quoted row with one decimal are out of 10,000 runs.'}, sources];
end
end

function text = own_mean(runs, method, class, settings)
[own, is_finished] = report_cell(runs, method, class);
if ~any(own)
    text = '-';
    return
elseif ~is_finished
    text = 'unfinished';
    return
end
text = mean_trials(runs.trials(own), runs.is_solved(own), runs.is_cut_off(own), settings.budget, settings.until_stop);
if any(runs.is_cut_off(own))
    return
elseif settings.until_stop
    text = sprintf('%s (%.1f%%)', text, 100 * mean(runs.is_solved(own)));
end
count = numel(unique(runs.number(own)));
if count < 100
    text = sprintf('%s on %d function%s', text, count, repmat('s', 1, double(count > 1)));
end
end

function [table, sources] = published_rows(classes)
% Return the quoted rows and their sources.
%
% The file's columns are method, uses, runs, source, the eight means and the eight numbers of unsolved runs.
rows = read_rows(fullfile(fileparts(fileparts(mfilename('fullpath'))), 'published_means.csv'));
rows = vertcat(rows{2:end});
sources = unique(rows(:, 4), 'stable')';
table = repmat({'-'}, size(rows, 1), 1 + numel(classes));
for i = 1:size(rows, 1)
    table{i, 1} = sprintf('%s, quoted [%d]', rows{i, 1}, find(strcmp(rows{i, 4}, sources)));
    digits = 1 + strcmp(rows{i, 3}, '100');  % The source with 10,000 runs prints one decimal, and the others two.
    for j = find(classes <= 8)
        table{i, 1 + j} = mean_text(str2double(rows{i, 4 + classes(j)}), str2double(rows{i, 12 + classes(j)}), digits);
    end
end
for i = 1:numel(sources)
    sources{i} = sprintf('[%d] %s', i, sources{i});
end
end
