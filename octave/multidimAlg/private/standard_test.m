function status = standard_test(p, g, H, k, converged)
% Return the reason for which the run should end before iteration k + 1, or '' if it goes on.
status = '';
if ~all(isfinite([g; H(:)]))
    status = 'not finite';
elseif converged
    status = 'converged';
elseif k >= getMaxiter(p)
    status = 'maxiter';
end
end
