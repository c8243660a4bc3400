function gkls2py_report_failure(failure)
% Print a script's error with the lines of the user's files that led to it.
atexit('gkls2py_save_workspace', false);
fprintf(stderr, 'error: %s\n', strtrim(failure.message));
for frame = reshape(failure.stack, 1, [])
    if ~isempty(frame.file) && ~gkls2py_is_ours(frame.file)
        [~, name, suffix] = fileparts(frame.file);
        fprintf(stderr, '    in %s%s, line %d\n', name, suffix, frame.line);
    end
end
missing = regexp(failure.message, '^''(\w+)'' undefined', 'tokens', 'once');
if ~isempty(missing) && ~isempty(regexp(fileread(getenv('GKLS2PY_SCRIPT')), ['function[^\n]*\<', missing{1}, '\s*\(']))
    fprintf(stderr, 'Octave needs a script''s functions before their first use. Move %s to a file of its own.\n', ...
            missing{1});
end
end
