function p = LevMarq(p)
%LEVMARQ Armijo steps along Newton's direction for a Hessian shifted until it is positive definite.
%
%   p = LevMarq(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

descend(p, 'shifted');
end
