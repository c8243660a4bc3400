function steps = optim_steps(dist, n)
% Return a column with one positive step for each variable. A single number serves for all.
if isnumeric(dist) && isscalar(dist)
    dist = repmat(dist, n, 1);
end
steps = optim_vector('dist', dist, n);
if any(steps <= 0)
    error('optim:positive', 'The steps in dist must be positive.');
end
end
