function seconds = time_calls()
% Time each piece of work, as the mean over some functions and the best of several interleaved rounds.
[x, y] = meshgrid(linspace(-1, 1, 200));
xs = x(1:97:end);
ys = y(1:97:end);
numbers = 1:5;
rounds = zeros(7, 8);
for r = 1:size(rounds, 1)
    for n = numbers
        gkls2matlab2(10, -1, .9, .2, 'info', n);
        gkls2matlab2(10, -1, .9, .2, 'info', n + 1);
        % Each loop is timed without the cost of the loop itself and of fetching a point.
        tic;
        for i = 1:numel(xs)
            a = xs(i);
            b = ys(i);
        end
        bare = toc;
        tic;
        for i = 1:numel(xs)
            a = xs(i);
            b = ys(i);
            value = empty_call(10, -1, .9, .2, 'D2_func', n, a, b);
        end
        times(1) = (toc - bare) / numel(xs);
        tic;
        for i = 1:numel(xs)
            a = xs(i);
            b = ys(i);
            value = gkls2matlab2(10, -1, .9, .2, 'D2_func', n, a, b);
        end
        times(2) = (toc - bare) / numel(xs);
        tic;
        for i = 1:numel(xs)
            a = xs(i);
            b = ys(i);
            value = gkls2matlab(2, 10, -1, .9, .2, 'D2_func', n, [a, b]);
        end
        times(3) = (toc - bare) / numel(xs);
        tic;
        for i = 1:numel(xs)
            a = xs(i);
            b = ys(i);
            value = gkls2matlab2(10, -1, .9, .2, 'D2_func', n + mod(i, 2), a, b);
        end
        times(4) = (toc - bare) / numel(xs);
        tic;
        for i = 1:5
            value = gkls2matlab2(10, -1, .9, .2, 'D2_func', n, x, y);
        end
        times(5) = toc / 5;
        tic;
        for i = 1:20
            value = (x - 0.3) .^ 2 + (y - 0.4) .^ 2;
        end
        times(6) = toc / 20;
        tic;
        for i = 1:10
            value = gkls2matlab2(10, -1, .9, .2 - r / 1000, 'D2_func', 10 * n + i, a, b);
        end
        times(7) = toc / 10;
        tic;
        for i = 1:numel(xs)
            a = xs(i);
            b = ys(i);
            value = gkls2matlab2(10, -1, .9, .2, 'D2_func', n, a, b);
            slope = gkls2matlab2(10, -1, .9, .2, 'D2_gradient', n, a, b);
        end
        times(8) = (toc - bare) / numel(xs);
        rounds(r, :) = rounds(r, :) + times / numel(numbers);
    end
end
names = {'empty', 'point2', 'point', 'alternating', 'mesh', 'squares', 'new', 'pair'};
seconds = cell2struct(num2cell(min(rounds)), names, 2);
end
