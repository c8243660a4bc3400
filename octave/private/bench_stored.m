function [made, kept_lines] = bench_stored(options)
% Return this solver's runs in gkls_bench's file, and the lines that the file should keep. It changes nothing.
%
% A run that ended in an error is left out, so that it is made again, and so is a time-out under a shorter limit. A run
% that stands twice with equal results is kept once. The custom class of this call has the number 0, and any other NaN.
made = struct('class', {}, 'number', {}, 'repeat', {}, 'trials', {}, 'status', {}, 'code', {});
[header, settings] = bench_columns(options);
kept_lines = {strjoin(header, ',')};
file = options.out;
if isfolder(file)
    refuse('file', '%s is a folder. Give out the name of a file, such as counts.csv.', file);
elseif ~isfile(file)
    return
end
[rows, line_numbers, is_whole] = read_rows(file);
if isempty(rows)
    return
elseif ~isequal(lower(rows{1}), header)
    refuse('file', '%s does not start with the columns that gkls_bench writes: %s. Choose another file.', ...
           file, kept_lines{1});
end
results = cellfun(@(row) strjoin(row((1:numel(row)) ~= 7), ','), rows, 'UniformOutput', false);  % 7 is the time limit.
[~, firsts] = unique(results, 'first');
for i = setdiff(reshape(firsts, 1, []), 1)
    row = rows{i};
    if ~is_run(row, numel(header))
        if is_whole || i < numel(rows)
            refuse('file', '%s, line %d is not a result. Delete the line, and that run is made again.', ...
                   file, line_numbers(i));
        end
        continue  % The last line was cut off as it was written.
    end
    row(7:end) = strrep(row(7:end), ',', '.');  % A spreadsheet may have saved decimal commas.
    if strcmp(row{1}, options.name)
        differs = find(~(strcmpi(row(8:12), settings) | str2double(row(8:12)) == str2double(settings)), 1);
        if differs
            refuse('file', '%s holds other results: %s is %s there and %s here. Use the same, or another file.', ...
                   file, header{7 + differs}, row{7 + differs}, settings{differs});
        end
        run = cell2struct([num2cell(str2double(row([2 3 5 4]))), lower(row([6 13]))], fieldnames(made), 2);
        if strcmpi(row{2}, options.custom.text)
            run.class = 0;
        end
        is_asked = any(run.class == options.classes) && any(run.number == options.functions);
        has_more_time = strcmp(run.status, 'timeout') && str2double(row{7}) < options.time_limit;
        if is_asked && (has_more_time || strcmp(run.status, 'error'))
            continue
        end
        made(end + 1) = run;
    end
    kept_lines{end + 1} = strjoin(row, ',');
end
if size(unique([[made.class]; [made.number]; [made.repeat]]', 'rows'), 1) < numel(made)
    refuse('file', '%s holds two different results of one run of %s. Delete the wrong line.', file, options.name);
end
end

function answer = is_run(row, width)
% Say whether a row has the cells of a whole result.
answer = numel(row) == width && ...
         ~isempty(regexpi(row{end}, '^(x[0-9a-f]{8}|y[0-9a-f]{16}|z[0-9a-f]{16}(-left)?)$', 'once')) && ...
         any(strcmpi(row{6}, {'solved', 'budget', 'gave up', 'timeout', 'error'}));
if answer
    numbers = str2double(strrep(row(2:5), ',', '.'));
    if strncmpi(row{2}, 'dim=', 4)
        numbers(1) = 1;  % A custom class is named by its parameters.
    end
    answer = all(numbers == floor(numbers) & numbers >= [1 1 0 1] & numbers <= [8 100 1e9 1000]);
end
end
