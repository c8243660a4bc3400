function bytes = read_bytes(file)
% Return a file's bytes as a row. Unlike fileread, this does not depend on the system's code page.
id = fopen(file, 'r');
if id < 0
    error('gkls2matlab:file', 'Cannot read %s. Close it in other programs, and check its permissions.', file);
end
bytes = reshape(fread(id, Inf, '*uint8'), 1, []);
fclose(id);
end
