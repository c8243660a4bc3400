function varargout = gkls2py_call(varargin)
% Answer a request from Python: a folder, whether to read all files anew, a function's name, its number of outputs, and
% its arguments.
%
% The function runs with that folder as the current one, so that the files there come first. Octave leaves the folder
% afterwards, because the user may delete it. The first output is the text of an error, or empty, and the function's own
% outputs follow.
request = gkls2py_each_text(varargin, @gkls2py_unescape);
[folder, has_old_functions, name, outputs] = request{1:4};
problem = '';
results = cell(1, outputs);
try
    cd(folder);
    if has_old_functions
        clear('functions');
        rehash();
    end
    [results{:}] = feval(name, request{5:end});
catch failure
    problem = strtrim(failure.message);
    theirs = strncmp({failure.stack.file}, folder, numel(folder));
    if any(theirs)
        frame = failure.stack(find(theirs, 1));
        problem = sprintf('%s (in %s, line %d)', problem, frame.name, frame.line);
    end
end
cd(fileparts(mfilename('fullpath')));
varargout = gkls2py_each_text([{problem}, results], @gkls2py_escape);
end
