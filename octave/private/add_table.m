function f = add_table(f, bounds, rule)
% Add to a function the numbers that evaluate needs. Its kind is only a matter of coefficients, for in a basin
%
%   F = f + rho^2 p(t) + s q(t),   p(t) = p2 t^2 + ... + p5 t^5,   q(t) = q1 t + ... + q4 t^4.
%
% Page smoothness + 1 of f.p holds p2 to p5 for each basin, and that row of f.q holds q1 to q4.
% They make a basin meet the paraboloid at its edge with as many derivatives as the kind has.
margins = [1e-10, 0, Inf];  % Under the rules penalty, paraboloid and extend, a point so far beyond the box is inside.
f.penalize = rule == 1;
f.low = bounds(:, 1)' - margins(rule);
f.high = bounds(:, 2)' + margins(rule);
f.dim = size(bounds, 1);
f.vertex = f.minimizers(1, :);
f.limits = [-1; f.radii(2:end) .^ 2];  % No squared distance is below -1, so the vertex has no basin.

w = f.minimizers - f.vertex;
f.planes = [2 * w(2:end, :), f.limits(2:end) - sum(w(2:end, :) .^ 2, 2)]';  % See find_basins in evaluate.m.
a = (sum(w .* w, 2) - f.minima) ./ f.radii .^ 2;  % This is each minimum's depth below the paraboloid, in squared radii.
o = zeros(size(a));
h = f.delta / 2;
f.p = cat(3, [1 + a, o, o, o], [1 + 3 * a, -2 * a, o, o], ...
          [h + o, 10 * a + 3 - 3 * h, -15 * a - 3 + 3 * h, 6 * a + 1 - h]);
f.q = {-2, 0, 0, 0; -4, 2, 0, 0; 0, -12, 16, -6};
end
