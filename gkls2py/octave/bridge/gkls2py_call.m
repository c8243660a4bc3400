function varargout = gkls2py_call(varargin)
% Answer a request from Python: a folder, a function's name, its number of outputs, and its arguments.
%
% The function runs with that folder as the current one, so that the files there come first. The first output is the
% text of an error, or empty, and the function's own outputs follow.
request = gkls2py_each_text(varargin, @gkls2py_unescape);
[folder, name, outputs] = request{1:3};
problem = '';
results = cell(1, outputs);
try
    if ~strcmp(pwd(), folder)
        cd(folder);
    end
    [results{:}] = feval(name, request{4:end});
catch failure
    problem = strtrim(failure.message);
    theirs = strncmp({failure.stack.file}, folder, numel(folder));
    if any(theirs)
        frame = failure.stack(find(theirs, 1));
        problem = sprintf('%s (in %s, line %d)', problem, frame.name, frame.line);
    end
end
varargout = gkls2py_each_text([{problem}, results], @gkls2py_escape);
end
