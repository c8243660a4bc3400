function p = FMinValue(p)
%FMINVALUE The platform's fminunc, given values alone.
%
%   p = FMinValue(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

platform_quasi_newton(p, 'off');
end
