function p = gkls2py_problem(tol, maxiter, pipes, dim, minima)
% A problem whose evaluations Python makes.
p = class(struct('pipes', pipes, 'dim', dim, 'minima', minima), 'gkls2py_problem', problem(tol, maxiter));
end
