function write_text(file, mode, text)
[id, reason] = fopen(file, mode);
if id < 0
    refuse('file', 'Cannot write %s: %s. Check its folder, and close it in other programs.', file, reason);
end
fprintf(id, '%s', text);
if fclose(id) ~= 0
    refuse('file', 'Cannot write %s. Is the disk full?', file);
end
end
