function [problem, varargout] = gkls2py_call(folder, name, outputs, varargin)
% Call a function with this as the current folder, so that its files come first. An error comes back as text.
problem = '';
varargout = cell(1, outputs);
try
    if ~strcmp(pwd(), folder)
        cd(folder);
    end
    [varargout{:}] = feval(name, varargin{:});
catch failure
    problem = strtrim(failure.message);
    theirs = strncmp({failure.stack.file}, folder, numel(folder));
    if any(theirs)
        frame = failure.stack(find(theirs, 1));
        problem = sprintf('%s (in %s, line %d)', problem, frame.name, frame.line);
    end
end
end
