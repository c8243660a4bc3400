function radii = set_radii(minimizers, global_radius)
% Give each basin a radius such that none overlap, or return [] if two minimizers coincide.
%
% The minimizers are sorted along the axis on which they spread most, so that a search for the nearest one can keep to a
% window of that order.
[count, dim] = size(minimizers);
[~, longest] = max(max(minimizers) - min(minimizers));
[line.position, order] = sort(minimizers(:, longest));
line.points = minimizers(order, :);
line.reach = max(32, ceil(count ^ (1 - 1 / dim)));
place(order) = 1:count;
to_global = distance(line.points, minimizers(2, :));

% Until the last statement, all arrays are in the sorted order. Minimizer k stands at place(k).
% First, each basin reaches half way to the nearest minimizer, but not into the global basin.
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
% Second, each basin grows until it touches another. The order matters, because earlier ones take the room.
for i = others
    room = min(clearance(line, i, radii, widest), to_global(i) - global_radius);
    if room > radii(i) + 1e-10
        radii(i) = room;
        widest = max(widest, room);
    end
end
% Last, a gap is left between neighbours. The global basin keeps the radius that was asked for.
radii(others) = 0.99 * radii(others);
radii = radii(place);
end

function least = clearance(line, i, radii, widest)
% Return the distance from minimizer i to the nearest other ball, where no ball is wider than widest.
%
% The window doubles until no ball beyond it could be nearer.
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
