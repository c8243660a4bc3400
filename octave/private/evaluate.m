function res = evaluate(f, smoothness, x, order, j, k)
% One row for each row of x: its value (order 0), the entries j of its gradient (1), or the entries (j, k) of its
% Hessian (2), where j and k are rows of equal length.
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
if x >= f.low & x <= f.high  % every coordinate of every point
    return
end

res(any(isnan(x), 2), :) = NaN;
outside = any(x < f.low | x > f.high, 2);
if f.penalize
    res(outside, :) = 1e100;
elseif any(outside)
    f.limits(:) = -1;
    f.low = -Inf;
    f.high = Inf;
    res(outside, :) = evaluate(f, smoothness, x(outside, :), order, j, k);  % the paraboloid without its basins
end
end

function [height, hits, basins] = find_basins(f, x)
% The paraboloid's height, and the points that lie in a basin. rho^2 - |x - M|^2 is positive for that basin alone and,
% but for the height, linear in x. So a matrix product names one candidate for each point, in parts to bound memory.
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
