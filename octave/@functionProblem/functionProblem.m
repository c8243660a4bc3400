function p = functionProblem(tol, maxiter, fun, gradient_of)
%FUNCTIONPROBLEM Any function of two variables as a problem, for GklsGUI's algorithms.
%
%   p = functionProblem(tol, maxiter, fun)
%   p = functionProblem(tol, maxiter, fun, gradient_of)
%
%   fun and gradient_of take a row [x y]. A derivative that is not given comes from central
%   differences. No minimizer is known.
%
%   Example:
%      p = functionProblem(1e-6, 200, @(x) (x(1) - 1)^2 + x(2)^2);
%      getGrad(p, [0 0])
%
%   See also problem.

if nargin == 0
    tol = 1e-6;
    maxiter = 200;
    fun = [];
end
if nargin < 4
    gradient_of = [];
end
p = class(struct('fun', fun, 'gradient_of', gradient_of), 'functionProblem', problem(tol, maxiter));
end
