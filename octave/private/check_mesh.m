function points = check_mesh(x, y)
% Return the points of a mesh, one a row, or refuse arrays that are not real or not of one size.
if ~isreal(x) || ~isreal(y) || ischar(x) || ischar(y) || ndims(x) ~= ndims(y) || any(size(x) ~= size(y))
    refuse('points', ['Wrong target points matrix dimension: must have the same dimension and be real; ' ...
                      'got %s for x and %s for y. To make a mesh from two vectors, use meshgrid.'], ...
           describe(x), describe(y));
end
points = full([double(x(:)), double(y(:))]);
end
