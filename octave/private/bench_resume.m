function made = bench_resume(options, codes)
% This solver's runs in gkls_bench's file, which is left ready for more. A longer time limit reopens timeouts.
made = struct('class', {}, 'number', {}, 'repeat', {}, 'trials', {}, 'status', {});
file = options.out;
if isempty(file)
    return
end
[header, settings] = bench_columns(options);
text = read_text(file);
lines = regexp(text, '\r\n|\n|\r', 'split');
rows = cellfun(@cells_of, lines, 'UniformOutput', false);
filled = find(cellfun(@(row) any(~cellfun('isempty', row)), rows));
if isempty(filled)
    write_text(file, 'w', sprintf('%s\n', strjoin(header, ',')));
    return
elseif ~isequal(lower(rows{filled(1)}), header)
    refuse('file', '%s does not start with the columns that gkls_bench writes: %s. Choose another file.', ...
           file, strjoin(header, ','));
end

kept = false(size(lines));
kept(filled) = true;
for i = filled(2:end)
    row = rows{i};
    if ~is_run(row, numel(header))
        if i < numel(lines)
            refuse('file', '%s, line %d is not a result. Delete the line, and that run is made again.', file, i);
        end
        kept(i) = false;  % a last line that was cut off
        continue
    end
    numbers = str2double(row([2 3 5 4 7]));
    if ~strcmp(row{1}, options.name)
        continue
    end
    differs = find(~(strcmpi(row(8:12), settings) | str2double(row(8:12)) == str2double(settings)), 1);
    if differs
        refuse('file', '%s holds other results: %s is %s there and %s here. Use the same, or another file.', ...
               file, header{7 + differs}, row{7 + differs}, settings{differs});
    elseif ~isempty(codes{numbers(1)}) && ~strcmpi(row{end}, codes{numbers(1)})
        refuse('file', '%s holds results of another version of %s. Give it a new ''name'', or choose another file.', ...
               file, options.name);
    end
    is_asked = any(numbers(1) == options.classes) && any(numbers(2) == options.functions);
    if is_asked && strcmpi(row{6}, 'timeout') && numbers(5) < options.time_limit
        kept(i) = false;
    else
        made(end + 1) = cell2struct([num2cell(numbers(1:4)), lower(row(6))], fieldnames(made), 2);
    end
end
if size(unique([[made.class]; [made.number]; [made.repeat]]', 'rows'), 1) < numel(made)
    refuse('file', '%s holds a run of %s twice. Delete one of the two lines.', file, options.name);
end
if ~all(kept(filled)) || kept(end)
    write_text([file '.part'], 'w', sprintf('%s\n', lines{kept}));
    replace_file([file '.part'], file);
end
end

function text = read_text(file)
text = '';
if isfolder(file)
    refuse('file', '%s is a folder. Give out the name of a file, such as counts.csv.', file);
elseif isfile(file)
    text = fileread(file);
end
if any(text == 0) || any(ismember(strtok(text, char([10 13])), char([9 59])))
    refuse('file', '%s was saved with another separator or encoding. Save it as UTF-8, with commas.', file);
end
text = text(find(double(text) < 128, 1):end);  % without a byte-order mark
end

function row = cells_of(line)
row = strtrim(regexp(strrep(line, '"', ''), ',', 'split'));
end

function answer = is_run(row, width)
answer = numel(row) == width && numel(row{end}) == 9 && ...
         any(strcmpi(row{6}, {'solved', 'budget', 'gave up', 'timeout', 'error'}));
if answer
    numbers = str2double(row(2:5));
    answer = all(numbers == floor(numbers) & numbers >= [1 1 0 1] & numbers <= [8 100 1e9 1000]);
end
end

function replace_file(new, old)
if exist('OCTAVE_VERSION', 'builtin')
    rename(new, old);  % Octave's movefile would pass the names to a shell
else
    movefile(new, old, 'f');
end
end
