function values = gkls2py_values(name, points, as_column, has_gaps)
% Return a user's objective at each row of points. It gets each point as a row or as a column.
%
% If has_gaps is given and true, a point at which the objective raises an error has the value NaN.
shape = [1, size(points, 2)];
if as_column
    shape = fliplr(shape);
end
values = zeros(size(points, 1), 1);
for i = 1:numel(values)
    try
        value = feval(name, reshape(points(i, :), shape));
    catch failure
        if nargin < 4 || ~has_gaps
            rethrow(failure);
        end
        value = NaN;
    end
    if ~isscalar(value) || ~(isnumeric(value) || islogical(value))
        error('%s must return one number; got a %s of size %s.', name, class(value), mat2str(size(value)));
    elseif ~isreal(value)
        value = NaN;  % Python gives this for the root or the logarithm of a negative number.
    end
    values(i) = value;
end
end
