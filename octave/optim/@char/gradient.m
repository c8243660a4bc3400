function varargout = gradient(name, varargin)
% Let gradient take a function's name in place of its handle, as optim's did.
if ~isempty(regexp(name, '^[A-Za-z][\w.]*$', 'once'))
    [varargout{1:max(nargout, 1)}] = gradient(str2func(regexprep(name, '\.m$', '')), varargin{:});
elseif exist('OCTAVE_VERSION', 'builtin')
    [varargout{1:max(nargout, 1)}] = builtin('gradient', name, varargin{:});  % Octave's own takes a formula.
else
    error('optim:function', 'No function is named ''%s''. For a formula, give a handle: @(x) ...', name);
end
end
