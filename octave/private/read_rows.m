function [rows, line_numbers, is_whole] = read_rows(file)
% Return the cells of each line of a text table that holds any, however it was saved, with those lines' numbers.
%
% is_whole says whether the last line has its line end. The separator is the one that most lines have outside quotes.
if ~isfile(file)
    refuse('file', 'There is no file %s. Check the name and the current folder.', file);
end
if file_size(file) > 2 ^ 26
    refuse('file', '%s is larger than the limit of 64 MiB. Split it.', file);
end
bytes = gkls_internal.read_bytes(file);
text = decoded(bytes, file);
is_whole = isempty(text) || any(text(end) == char([10 13]));
lines = regexp(text, '\r\n|\n|\r', 'split');
separator = separator_of(lines);
rows = regexp(strtrim_of_blanks(lines, separator), [separator, '(?=([^"]*"[^"]*")*[^"]*$)'], 'split');
for i = 1:numel(rows)
    cells = strtrim(rows{i});
    if any(lines{i} == '"')
        cells = strtrim(strrep(regexprep(cells, '^"(.*)"$', '$1'), '""', '"'));
    end
    rows{i} = cells(1:max([0, find(~cellfun('isempty', cells))]));
end
line_numbers = find(~cellfun('isempty', rows));
rows = rows(line_numbers);
end

function text = decoded(bytes, file)
% Return a file's bytes as text. A zero byte shows UTF-16, and what is not UTF-8 is read as Windows-1252.
text = '';
if numel(bytes) >= 2 && (isequal(bytes(1:2), [255 254]) || bytes(2) == 0)
    text = native2unicode(bytes, 'UTF-16LE');
elseif numel(bytes) >= 2 && (isequal(bytes(1:2), [254 255]) || bytes(1) == 0)
    text = native2unicode(bytes, 'UTF-16BE');
elseif any(bytes == 0)
    refuse('file', '%s is not a text file. Save it as CSV.', file);
elseif is_utf8(bytes)
    text = native2unicode(bytes, 'UTF-8');
elseif ~isempty(bytes)
    text = native2unicode(bytes, 'windows-1252');
end
byte_order_mark = native2unicode(uint8([239 187 191]), 'UTF-8');
text = strrep(strrep(reshape(text, 1, []), byte_order_mark, ''), char(26), '');  % DOS ends a file with character 26.
text = strrep(text, native2unicode(uint8([194 160]), 'UTF-8'), ' ');  % This is a no-break space.
end

function answer = is_utf8(bytes)
% Say whether the bytes are valid UTF-8, in which a first byte announces how many of the bytes 128 to 191 follow it.
announced = (bytes >= 192) + (bytes >= 224) + (bytes >= 240);
expected = [0, announced > 0, 0, 0] | [0, 0, announced > 1, 0] | [0, 0, 0, announced > 2];
answer = ~isempty(bytes) && isequal(expected, [bytes >= 128 & bytes < 192, false, false, false]);
end

function separator = separator_of(lines)
% Return the separator that most lines have. A comma comes last among equals, because it may be a decimal comma.
unquoted = regexprep(lines, '"[^"]*"', '');
candidates = {'\t', ';', ','};
counts = cellfun(@(one) sum(cellfun('length', regexp(unquoted, one)) >= 3), candidates);
[most, best] = max(counts);
separator = candidates{best};
if most == 0
    separator = '\s+';
end
end

function lines = strtrim_of_blanks(lines, separator)
% Where blanks separate the cells, those at a line's start make no empty cell.
if strcmp(separator, '\s+')
    lines = strtrim(lines);
end
end
