function varargout = gradient(fun, varargin)
% Answer optim's gradient(fun, x0, err), where fun takes a vector to one number. Other calls go to Octave's own.
if nargin == 3 && nargout <= 1 && isvector(varargin{1}) && ~isscalar(varargin{1}) && takes_one_input(fun)
    try
        varargout = {optim_gradient(fun, varargin{:})};
        return
    catch failure
        if ~strcmp(failure.identifier, 'optim:value')
            rethrow(failure);
        end
    end
end
if ~exist('OCTAVE_VERSION', 'builtin')  % MATLAB's own gradient takes no function, so there is nothing to pass on to.
    error('optim:function', 'Call it as gradient(fun, x0, err), where fun takes a vector and gives one number.');
end
[varargout{1:max(nargout, 1)}] = builtin('gradient', fun, varargin{:});
end

function answer = takes_one_input(fun)
try
    answer = nargin(fun) <= 1;
catch
    answer = true;  % Octave does not tell for its built-in functions.
end
end
