function lengths = distance(points, center)
% Return the distance from each row of points to the center. The squares are added in order, as the definition says.
d = points - center;
lengths = sqrt(sum(d .* d, 2));
end
