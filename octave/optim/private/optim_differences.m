function slopes = optim_differences(f, x, step)
% Return the central differences of f at x, with one row for each variable.
slopes = [];
for i = 1:numel(x)
    y = x;
    y(i) = x(i) - step;
    back = f(y);
    y(i) = x(i) + step;
    slopes(i, :) = (f(y) - back) / (2 * step);
end
end
