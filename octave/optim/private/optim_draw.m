function optim_draw(method, f, path, ev, fv)
% Draw the function's mesh, and its contours with the path. This needs two variables, both grids and a display.
if size(path, 2) ~= 2 || ~is_grid(ev) || ~is_grid(fv) || ~has_display()
    return
end
[a, b] = meshgrid(unique(double(ev(:))), unique(double(fv(:))));
z = arrayfun(@(x1, x2) f([x1; x2]), a, b);
z(~isfinite(z)) = NaN;

window = findobj('Type', 'figure', 'Tag', 'optim');
if isempty(window)
    window = figure('Position', [100 100 1000 450]);
end
figure(window(1));
clf();
set(gcf(), 'Tag', 'optim', 'Name', ['optim: ' method]);
subplot(1, 2, 1);
mesh(a, b, z);
label_axes('The function');
subplot(1, 2, 2);
levels = struct('sd', 30, 'nr', 30, 'gc', 10, 'nm', 10, 'hj', 10);
contour(a, b, z, levels.(method));
label_axes(['The path of ' method]);
hold('on');
trail = plot(path(1, 1), path(1, 2), 'k-o');
if strcmp(method, 'nm')
    set(trail, 'Marker', 'none');
end
axis([min([a(:); path(:, 1)]), max([a(:); path(:, 1)]), min([b(:); path(:, 2)]), max([b(:); path(:, 2)])]);
% It draws a step every half second. There are at most 20 frames, so that even a long path takes only ten seconds.
count = size(path, 1);
for last = unique(round(linspace(1, count, min(count, 20))))
    set(trail, 'XData', path(1:last, 1), 'YData', path(1:last, 2));
    drawnow();
    pause(0.5);
end
plot(path(end, 1), path(end, 2), 'r*', 'MarkerSize', 12);
hold('off');
drawnow();
end

function label_axes(text)
xlabel('x_1');
ylabel('x_2');
title(text);
end

function answer = is_grid(values)
answer = isnumeric(values) && numel(unique(values)) > 1 && all(isfinite(values(:)));
end

function answer = has_display()
if exist('OCTAVE_VERSION', 'builtin')
    answer = have_window_system() && ~isempty(available_graphics_toolkits());
else
    answer = usejava('awt');
end
end
