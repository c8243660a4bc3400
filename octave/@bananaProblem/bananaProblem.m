function p = bananaProblem(varargin)
%BANANAPROBLEM Rosenbrock's function 100 (y - x^2)^2 + (1 - x)^2, as a problem.
%
%   p = bananaProblem(tol, maxiter)
%
%   See also problem.

p = class(struct('minima', [0 1 1]), 'bananaProblem', problem(varargin{:}));
end
