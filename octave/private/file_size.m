function bytes = file_size(file)
% Return the size of a file on disk, or 0 if it cannot be opened. Octave's dir would take brackets for a pattern.
bytes = 0;
id = fopen(file, 'r');
if id >= 0
    fseek(id, 0, 'eof');
    bytes = ftell(id);
    fclose(id);
end
end
