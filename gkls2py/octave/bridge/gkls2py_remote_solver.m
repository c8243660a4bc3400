function done = gkls2py_remote_solver(name, requests, answers, bounds, seed)
% Run a user's solver on a problem that Python serves through two named pipes.
pipes = [fopen(requests, 'w'), fopen(answers, 'r')];
closer = onCleanup(@() arrayfun(@fclose, pipes));
gkls_internal.call_solver(str2func(name), @(x) objective(pipes, size(bounds, 1), x), bounds, seed, ...
                          @(is_certain) is_certain);
done = true;
end

function [values, gradients, hessian] = objective(pipes, dim, x)
% This is the f that the solver gets. It takes one point or one point a row, and asks Python for each.
if size(x, 2) ~= dim && ~isequal(size(x), [dim 1])
    error('x must be a vector of %d numbers, or a matrix with one such point a row.', dim);
end
points = reshape(x, [], dim);
values = zeros(size(points, 1), 1);
for i = 1:numel(values)
    values(i) = gkls2py_ask(pipes, 0, points(i, :), 1);
end
if nargout > 1
    gradients = zeros(size(points));
    for i = 1:numel(values)
        gradients(i, :) = gkls2py_ask(pipes, 1, points(i, :), dim);
    end
    gradients = reshape(gradients, size(x));
end
if nargout > 2
    if numel(x) ~= dim
        error('A Hessian takes one point; got %d.', numel(values));
    end
    hessian = gkls2py_ask(pipes, 2, x, [dim dim]);
end
end
