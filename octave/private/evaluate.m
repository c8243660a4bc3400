function res = evaluate(f, smoothness, x, order, j, k)
% Return a row for each point of x: its value (order 0), or some entries of its gradient (1) or its Hessian (2).
%
% These are the entries j of the gradient, or (j, k) of the Hessian, where j and k are rows of equal length. Every point
% first gets the paraboloid's result, and then those in a basin or outside the box are corrected.
if ~isempty(f.key) && ~isempty(x)
    res = compiled_gkls(f.key, smoothness, x, order, double(j), double(k));
    return
end
single_point = isrow(x);
if single_point
    squared = sum((f.minimizers - x) .^ 2, 2);
    res = squared(1);
    basins = find(squared <= f.limits);
else
    [res, hits, basins] = find_basins(f, x);
end
if order == 1
    res = 2 * (x(:, j) - f.vertex(1, j));
elseif order == 2
    res = 2 * (j == k) + zeros(size(res));
end
if basins
    if single_point
        res = in_basins(f, smoothness + 1, x, basins, order, j, k);
    else
        res(hits, :) = in_basins(f, smoothness + 1, x(hits, :), basins, order, j, k);
    end
end
if x >= f.low & x <= f.high  % This holds only if it does for every coordinate of every point.
    return
end

res(any(isnan(x), 2), :) = NaN;
outside = any(x < f.low | x > f.high, 2);
if f.penalize
    res(outside, :) = 1e100;
elseif any(outside)
    % Outside the box the function is the paraboloid, so these points are evaluated again without basins and box.
    f.limits(:) = -1;
    f.low = -Inf;
    f.high = Inf;
    res(outside, :) = evaluate(f, smoothness, x(outside, :), order, j, k);
end
end

function [height, hits, basins] = find_basins(f, x)
% Return the paraboloid's height at each point, the points that lie in a basin, and their basins.
%
% For a basin with centre M and radius rho, rho^2 - |x - M|^2 is positive only inside it. Apart from the height, that is
% linear in x. So one matrix product names a candidate for each point, and the exact test then decides. The product is
% taken in parts, to bound its memory, and the factor 1 - 1e-12 allows for its rounding.
d = x - f.vertex;
height = sum(d .* d, 2);
d(:, end + 1) = 1;
count = numel(height);
best = zeros(count, 1);
basins = best;
step = ceil(1e5 / numel(f.limits));
for first = 1:step:count
    part = first:min(first + step - 1, count);
    [best(part), basins(part)] = max(d(part, :) * f.planes, [], 2);
end
hits = find(best >= height * (1 - 1e-12));
basins = basins(hits) + 1;
within = sum((x(hits, :) - f.minimizers(basins, :)) .^ 2, 2) <= f.limits(basins);
hits = hits(within);
basins = basins(within);
end
