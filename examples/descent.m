% Find the lowest of six local searches on function 38, polish it, and draw the function.
% descent.py is its port.
addpath('octave');
value = @(x) gkls2matlab(2, 5, -1, .8, .4, 'D2_func', 38, x);

[a, b] = meshgrid(-0.5:0.5:0.5, [-0.25 0.25]);
starts = [a(:) b(:)];
ends = zeros(size(starts));
for k = 1:size(starts, 1)
    x = starts(k, :);
    for step = 1:20
        g = gkls2matlab(2, 5, -1, .8, .4, 'D2_gradient', 38, x);
        x = x - 0.02 * g';
    end
    ends(k, :) = x;
end
[lowest, where] = min(value(ends));

options = optimset('TolX', 1e-10, 'TolFun', 1e-14);
best = fminsearch(value, ends(where, :), options);
fprintf('%.4f at %.4f %.4f\n', value(best), best);

[u, v] = meshgrid(-1:0.05:1);
z = gkls2matlab2(5, -1, .8, .4, 'D2_func', 38, u, v);
surf(u, v, z);
