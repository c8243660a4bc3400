function values = gkls2py_values(name, points)
% A user's objective at each row.
values = zeros(size(points, 1), 1);
for i = 1:numel(values)
    value = feval(name, points(i, :));
    if ~isscalar(value) || ~(isnumeric(value) || islogical(value))
        error('%s must return one number; got a %s of size %s.', name, class(value), mat2str(size(value)));
    elseif ~isreal(value)
        value = NaN;  % as Python gives for the root or logarithm of a negative number
    end
    values(i) = value;
end
end
