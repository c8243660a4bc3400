function file = absolute_path(file)
% Return a path that means the same file from any current folder.
if isempty(regexp(file, '^([/\\~]|[A-Za-z]:)', 'once'))
    file = fullfile(pwd(), file);
end
end
