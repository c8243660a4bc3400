function radii = set_radii(minimizers, global_radius)
% The basins' radii, or [] if two minimizers coincide.
[count, dim] = size(minimizers);
[~, longest] = max(max(minimizers) - min(minimizers));
[line.position, order] = sort(minimizers(:, longest));
line.points = minimizers(order, :);
line.reach = max(32, ceil(count ^ (1 - 1 / dim)));
place(order) = 1:count;
to_global = distance(line.points, minimizers(2, :));

% Until the last line, everything is in the order along the line.
none = zeros(count, 1);
radii = none;
for i = 1:count
    radii(i) = clearance(line, i, none, 0);
end
if any(radii < 1e-10)
    radii = [];
    return
end
local = place(3:end);
radii = 0.5 * radii;
radii(local) = min(radii(local), to_global(local) - global_radius - 1e-10);
others = [place(1), local];
widest = max(radii(others));
radii(place(2)) = global_radius;
for i = others
    room = min(clearance(line, i, radii, widest), to_global(i) - global_radius);
    if room > radii(i) + 1e-10
        radii(i) = room;
        widest = max(widest, room);
    end
end
radii(others) = 0.99 * radii(others);
radii = radii(place);
end

function least = clearance(line, i, radii, widest)
% The distance from minimizer i to the nearest other ball no wider than widest, from a window that grows as needed.
count = numel(radii);
reach = line.reach;
while true
    first = max(1, i - reach);
    last = min(count, i + reach);
    gaps = distance(line.points(first:last, :), line.points(i, :)) - radii(first:last);
    gaps(i - first + 1) = Inf;
    least = min(gaps);
    covered = abs(line.position([first, last]) - line.position(i)) > (least + widest) * (1 + 1e-9);
    if (first == 1 || covered(1)) && (last == count || covered(2))
        return
    end
    reach = 2 * reach;
end
end
