function varargout = gradient(name, varargin)
% A function's name stands for its handle.
if isempty(regexp(name, '^[A-Za-z][\w.]*$', 'once'))
    [varargout{1:max(nargout, 1)}] = builtin('gradient', name, varargin{:});
else
    [varargout{1:max(nargout, 1)}] = gradient(str2func(regexprep(name, '\.m$', '')), varargin{:});
end
end
