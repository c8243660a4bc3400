function points = check_points(points, dim)
% Return the points as a full matrix of doubles, or refuse them with the legacy message.
numbers = isreal(points) && ~ischar(points) && ismatrix(points);
if ~numbers || size(points, 2) ~= dim
    hint = '';
    if numbers && size(points, 1) == dim
        hint = ' A point is a row: transpose it.';
    end
    refuse('points', 'Wrong target points matrix dimension: must be n x dim, real, with dim = %.10g; got %s.%s', ...
           dim, describe(points), hint);
end
points = full(double(points));
end
