function f = generate(p)
% Place the minimizers of one function and give them radii and values, or give [] if they do not fit the box.
%
% The seed and the order of every operation are part of the definition, which also takes a whole block of random
% numbers for each point. Another order rounds otherwise, and would no longer give the published functions.
stream = open_stream((p.number - 1) + 100 * (p.num_minima - 1) + 1e6 * p.dim);
low = p.bounds(:, 1)';
side = p.bounds(:, 2)' - low;
minimizers = zeros(p.num_minima, p.dim);

[u, stream] = next_block(stream, p.dim);
minimizers(1, :) = low + u' .* side;
[u, stream] = next_block(stream, p.dim);
minimizers(2, :) = place_global(minimizers(1, :), u', p);
f.delta = 10 * u(end);

% The definition draws again until no two minimizers coincide. That fails only in a tiny box, so the tries are limited.
for attempt = 1:3 + floor(1e5 / (p.num_minima * p.dim))
    % A local minimizer within twice the global radius of the global one is drawn again. That ball covers at most pi/4
    % of the box, so this ends.
    last_read = stream;
    i = 3;
    while i <= p.num_minima
        last_read = stream;
        [u, stream] = next_block(stream, p.dim);
        minimizers(i, :) = low + u' .* side;
        if (p.global_radius + p.global_radius) - distance(minimizers(i, :), minimizers(2, :)) <= 1e-10
            i = i + 1;
        end
    end
    f.radii = set_radii(minimizers, p.global_radius);
    if ~isempty(f.radii)
        f.minimizers = minimizers;
        f.minima = set_values(last_read, minimizers, f.radii, p.global_value);
        return
    end
end
f = [];
end

function point = place_global(vertex, u, p)
% Return the global minimizer, from spherical angles around the vertex.
%
% An offset that would leave the box is mirrored, which keeps the distance.
short_pi = 3.14159265;  % The published functions depend on this rounded value.
angles = [short_pi * u(1), (2 * short_pi) * u(2:end - 1)];
offset = [p.global_dist * cos(angles), p.global_dist] .* cumprod([1, sin(angles)]);
point = vertex + offset;
turned = point > p.bounds(:, 2)' - 1e-10 | point < p.bounds(:, 1)' + 1e-10;
point(turned) = vertex(turned) - offset(turned);
end

function values = set_values(stream, minimizers, radii, global_value)
% Give each local minimizer a random value that is below its basin's rim and above the global minimum.
%
% The numbers continue in the block of the last minimizer, after its coordinates. The rim is the paraboloid's lowest
% value on the basin's edge. The depth below it is at most twice the radius, and at most the share v < 1 of the way down
% to the global minimum.
[num_minima, dim] = size(minimizers);
needed = dim + num_minima - 2;
u = zeros(needed, 1);
for start = 1:1009:needed
    stop = min(start + 1008, needed);
    [u(start:stop), stream] = next_block(stream, stop - start + 1);
end
v = u(dim + 1:end, 1);
gap = radii(3:end, 1) - distance(minimizers(3:end, :), minimizers(1, :));
rim = gap .* gap;
values = [0; global_value; rim - min((1 + v) .* radii(3:end, 1), v .* (rim - global_value))];
end
