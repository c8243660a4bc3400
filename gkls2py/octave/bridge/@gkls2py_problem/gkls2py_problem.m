function p = gkls2py_problem(tol, maxiter, pipes, dim, minima)
% Make a GklsGUI problem whose evaluations are made by Python, through two named pipes.
p = class(struct('pipes', pipes, 'dim', dim, 'minima', minima), 'gkls2py_problem', problem(tol, maxiter));
end
