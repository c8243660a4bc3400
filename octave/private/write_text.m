function write_text(file, mode, text, shown_name)
% Write or append text as UTF-8. An error names the file as shown_name, if that is given.
%
% The size on disk shows whether it worked, because Octave 7 reports no error on a full disk.
if nargin < 4
    shown_name = file;
end
bytes = unicode2native(text, 'UTF-8');
expected = numel(bytes) + strcmp(mode, 'a') * file_size(file);
[id, reason] = fopen(file, mode);
if id < 0
    refuse('file', 'Cannot write %s: %s. Check its folder, and close it in other programs.', shown_name, reason);
end
fwrite(id, bytes);
if fclose(id) ~= 0 || file_size(file) < expected
    refuse('file', 'Cannot write %s. If the disk is full, make room and try again. What it held is kept.', shown_name);
end
end
