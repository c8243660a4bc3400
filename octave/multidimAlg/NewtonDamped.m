function p = NewtonDamped(p)
%NEWTONDAMPED Armijo steps along Newton's direction. It ends where the Hessian is not positive definite.
%
%   p = NewtonDamped(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

descend(p, 'newton');
end
