function lengths = distance(points, center)
% From each row of points to the center, with the squares added in order.
d = points - center;
lengths = sqrt(sum(d .* d, 2));
end
