function status = standard_test(p, g, H, k, converged)
% Why the run should end before iteration k + 1, or ''.
status = '';
if ~all(isfinite([g; H(:)]))
    status = 'not finite';
elseif converged
    status = 'converged';
elseif k >= getMaxiter(p)
    status = 'maxiter';
end
end
