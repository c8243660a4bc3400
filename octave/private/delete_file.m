function delete_file(file)
% Delete one file. Octave's delete would take brackets in its path for a pattern.
if gkls_internal.is_octave()
    [~] = unlink(file);
else
    delete(file);
end
end
