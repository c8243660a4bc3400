function replace_text(file, text)
% Write a file through a draft beside it, so that a failure leaves the old content.
[~, unique_name] = fileparts(tempname());
draft = fullfile(fileparts(absolute_path(file)), ['.', unique_name, '.part']);
tidy = onCleanup(@() delete_file(draft));
write_text(draft, 'w', text, file);
if gkls_internal.is_octave()
    is_done = rename(draft, file) == 0;  % Octave's movefile would pass the names to a shell.
else
    is_done = movefile(draft, file, 'f');
end
if ~is_done
    refuse('file', 'Cannot change %s. If it is open in Excel or another program, close it and try again.', file);
end
end
