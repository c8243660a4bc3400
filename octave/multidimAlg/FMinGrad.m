function p = FMinGrad(p)
%FMINGRAD The platform's fminunc, given the gradient.
%
%   p = FMinGrad(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

platform_quasi_newton(p, 'on');
end
