function text = source_of(handle)
% Return the text of an anonymous function, or that of the file or the command that defines a named one.
text = func2str(handle);
if text(1) == '@'
    return
end
details = functions(handle);
file = '';
if isfield(details, 'file')
    file = details.file;
end
if isempty(file) && isfield(details, 'parentage')
    file = which(details.parentage{end});  % A subfunction stands in its parent's file.
elseif isempty(file)
    file = which(text);
end
if gkls_internal.is_octave() && exist(text) == 103  % This is Octave's code for a function that was typed in.
    text = char(type('-q', text));
elseif ~isempty(regexp(file, '\.m$', 'once'))
    text = char(gkls_internal.read_bytes(file));
end
end
