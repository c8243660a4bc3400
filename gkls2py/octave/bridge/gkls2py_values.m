function values = gkls2py_values(name, points)
% Return a user's objective at each row of points.
values = zeros(size(points, 1), 1);
for i = 1:numel(values)
    value = feval(name, points(i, :));
    if ~isscalar(value) || ~(isnumeric(value) || islogical(value))
        error('%s must return one number; got a %s of size %s.', name, class(value), mat2str(size(value)));
    elseif ~isreal(value)
        value = NaN;  % Python gives this for the root or the logarithm of a negative number.
    end
    values(i) = value;
end
end
