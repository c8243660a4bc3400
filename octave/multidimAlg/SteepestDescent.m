function p = SteepestDescent(p)
%STEEPESTDESCENT Armijo steps down the gradient, until Aitken's extrapolation of the values settles.
%
%   p = SteepestDescent(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

descend(p, 'steepest');
end
