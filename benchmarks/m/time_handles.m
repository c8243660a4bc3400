function seconds = time_handles()
% Time one value from a handle, from gkls2matlab and as a trial of gkls_bench, as the best of several interleaved
% rounds.
count = 20000;
points = 2 * rand(count, 2) - 1;
[f, info] = gkls_function('class', 1);
points(all(abs(points - info.x_min) < 0.03, 2), :) = 0;  % No point is a hit.
rounds = zeros(5, 3);
global loop_seconds
for r = 1:size(rounds, 1)
    tic;
    for i = 1:count
        x = points(i, :);
    end
    bare = toc;
    loop(f, points);
    rounds(r, 1) = loop_seconds - bare;
    tic;
    for i = 1:count
        x = points(i, :);
        value = gkls2matlab(2, 10, -1, .9, .2, 'D_func', 1, x);
    end
    rounds(r, 2) = toc - bare;
    solver = @(counted, bounds) loop(counted, points);
    evalc('gkls_bench(solver, ''classes'', 1, ''functions'', 1, ''stochastic'', false)');
    rounds(r, 3) = loop_seconds - bare;
end
seconds = cell2struct(num2cell(min(rounds) / count), {'handle', 'legacy', 'trial'}, 2);
end

function loop(f, points)
global loop_seconds
started = tic;
for i = 1:size(points, 1)
    x = points(i, :);
    value = f(x);
end
loop_seconds = toc(started);
end
