function [f, x] = optim_objective(fun, given)
% Return a user's function as a handle that takes a column, and the given point as a column.
if isa(fun, 'string') || ischar(fun)
    name = regexprep(char(fun), '\.m$', '');
    if isempty(regexp(name, '^[A-Za-z][\w.]*$', 'once'))  % str2func would run other text as code.
        error('optim:function', 'No function is named ''%s''. For a formula, give a handle: @(x) ...', name);
    end
    fun = str2func(name);
elseif ~isa(fun, 'function_handle')
    error('optim:function', 'fun must be the name of a function, such as ''test1'', or a handle.');
end
x = optim_vector('The point', given, numel(given));
shape = size(given);
f = @(y) one_number(fun(reshape(y, shape)));
end

function value = one_number(value)
if ~(isscalar(value) && isreal(value) && (isnumeric(value) || islogical(value)))
    error('optim:value', 'The function must return one real number.');
end
value = double(value);
end
