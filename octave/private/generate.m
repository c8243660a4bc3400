function f = generate(p)
% Place the minimizers of one function and give them radii and values, or give [] if they do not fit the box.
% The order of every operation is part of the definition: change it and the published functions change.
stream = open_stream((p.number - 1) + 100 * (p.num_minima - 1) + 1e6 * p.dim);
low = p.bounds(:, 1)';
side = p.bounds(:, 2)' - low;
minimizers = zeros(p.num_minima, p.dim);

[u, stream] = next_block(stream, p.dim);
minimizers(1, :) = low + u' .* side;
[u, stream] = next_block(stream, p.dim);
minimizers(2, :) = place_global(minimizers(1, :), u', p);
f.delta = 10 * u(end);

for attempt = 1:3 + floor(1e5 / (p.num_minima * p.dim))
    % The forbidden ball covers at most pi/4 of the box, so this ends.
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
short_pi = 3.14159265;  % the published functions depend on this, not on pi
angles = [short_pi * u(1), (2 * short_pi) * u(2:end - 1)];
offset = [p.global_dist * cos(angles), p.global_dist] .* cumprod([1, sin(angles)]);
point = vertex + offset;
turned = point > p.bounds(:, 2)' - 1e-10 | point < p.bounds(:, 1)' + 1e-10;
point(turned) = vertex(turned) - offset(turned);
end

function values = set_values(stream, minimizers, radii, global_value)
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
