function res = in_basins(f, kind, x, i, order, j, k)
% Return what evaluate does, for points x that lie in the basins i. The kind is the smoothness plus one.
%
% The value is f + rho^2 p(t) + s q(t), as in add_table, where t is the distance from the minimizer in radii. Within
% 1e-10 of a minimizer, the definition gives the minimum itself.
center = f.minimizers(i, :);
d = x - center;
w = f.vertex - center;
s = sum(d .* w, 2);
squared = sum(d .* d, 2);
len = sqrt(squared);
radius = f.radii(i);
t = len ./ radius;
at_minimizer = len < 1e-10;
p = f.p(i, :, kind);
[q1, q2, q3, q4] = f.q{kind, :};
q = t .* (q1 + t .* (q2 + t .* (q3 + t * q4)));
if order == 0
    rise = squared .* (p(:, 1) + t .* (p(:, 2) + t .* (p(:, 3) + t .* p(:, 4)))) + s .* q;
    res = f.minima(i) + rise .* ~at_minimizer;
    return
end

% The gradient is radial d + q w, and the Hessian is radial I + outer d d' + mixed (d w' + w d').
mixed = (q1 + t .* (2 * q2 + t .* (3 * q3 + t * (4 * q4)))) ./ (radius .* len);
radial = 2 * p(:, 1) + t .* (3 * p(:, 2) + t .* (4 * p(:, 3) + t .* (5 * p(:, 4)))) + s .* mixed;
if order == 1
    res = radial .* d(:, j) + q .* w(:, j);
    res(at_minimizer, :) = 0;
    return
end
curvature_of_p = 2 * p(:, 1) + t .* (6 * p(:, 2) + t .* (12 * p(:, 3) + t .* (20 * p(:, 4))));
curvature_of_q = 2 * q2 + t .* (6 * q3 + t * (12 * q4));
outer = (curvature_of_p + s .* curvature_of_q ./ (radius .* radius) - radial) ./ squared;
res = outer .* (d(:, j) .* d(:, k)) + mixed .* (d(:, j) .* w(:, k) + w(:, j) .* d(:, k)) + radial .* (j == k);
res(at_minimizer, :) = f.delta * (j == k) + zeros(sum(at_minimizer), 1);
end
