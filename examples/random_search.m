function random_search(f, bounds)
% A solver for gkls2py bench. The harness ends the run at the first hit, or at the budget.
low = bounds(:, 1)';
side = bounds(:, 2)' - low;
while true
    f(low + rand(500, numel(low)) .* side);
end
end
