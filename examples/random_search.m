function random_search(f, bounds)
% This is a solver for gkls_bench and gkls2py bench. The benchmark ends the run at the first hit, or at the budget.
low = bounds(:, 1)';
side = bounds(:, 2)' - low;
while true
    f(low + rand(500, numel(low)) .* side);
end
end
