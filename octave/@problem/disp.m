function disp(p)
% Print the problem, its counts and the length of its path.
[values, gradients, hessians] = getOpsDone(p);
fprintf('  %s, with tol = %g and maxiter = %g\n', problemTitle(p), getTol(p), getMaxiter(p));
fprintf('  values: %d, gradients: %d, Hessians: %d\n', values, gradients, hessians);
fprintf('  points on the path: %d\n', numel(getPath(p)));
end
