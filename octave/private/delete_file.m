function delete_file(file)
% Delete one file, if it exists. Octave's delete would take brackets in its path for a pattern.
if gkls_internal.is_octave()
    [~] = unlink(file);
elseif isfile(file)
    delete(file);
end
end
