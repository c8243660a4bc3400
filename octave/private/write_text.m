function write_text(file, mode, text, shown_name)
% Write or append text. An error names the file as shown_name, if that is given.
if nargin < 4
    shown_name = file;
end
[id, reason] = fopen(file, mode);
if id < 0
    refuse('file', 'Cannot write %s: %s. Check its folder, and close it in other programs.', shown_name, reason);
end
fprintf(id, '%s', text);
if fclose(id) ~= 0
    refuse('file', 'Cannot write %s. Is the disk full?', shown_name);
end
end
