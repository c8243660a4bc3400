function steps = optim_steps(dist, n)
% One step for each variable.
if isnumeric(dist) && isscalar(dist)
    dist = repmat(dist, n, 1);
end
steps = optim_vector('dist', dist, n);
if any(steps <= 0)
    error('optim:positive', 'The steps in dist must be positive.');
end
end
