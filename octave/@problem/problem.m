function p = problem(varargin)
%PROBLEM The base class of GklsGUI's problems. All copies of a problem share its counters and its path.
%
%   p = problem(tol, maxiter)
%
%   getValue(p, x), getGrad(p, x), getHess(p, x)   a value, a column, a matrix; each call is counted
%   n = nextPoint(p, x)          append x and its value, uncounted, to the path
%   getStart(p)                  the first point of the path, as a column
%   [x, y, z] = getPath(p)       the path's coordinates and values
%   [F, G, H] = getOpsDone(p)    the three counters
%   reset(p)                     zero the counters and empty the path
%   getTol, setTol, getMaxiter, setMaxiter, getStatus, setStatus
%   getMinInfo(p)                one row (value, x, y) for each minimizer
%   inDomain(p, x, y)            elementwise, whether a point is in the closed box [-1, 1]^2
%   disp(p)                      the problem, its counts and the length of its path
%   evalMesh(p, a, b, type)      uncounted; type 1 f, 21 f_x, 22 f_y, 31 f_xx, 32 f_xy, 33 f_yy
%
%   Your own class inherits by p = class(p, 'myProblem', problem(tol, maxiter)) and supplies
%   problemValue(p, x, y), problemDeriv1(p, x, y, d), problemDeriv2(p, x, y, d1, d2), all elementwise,
%   and problemGrad(p, x, y), problemHess(p, x, y) and problemMinInfo(p).
%
%   Example:
%      addpath(fullfile(fileparts(which('gkls2matlab')), 'multidimAlg'));
%      p = gklsProblem(1e-6, 200, 5, -1, .8, .4, 38);
%      nextPoint(p, [0.5 0]);
%      p = DFP(p);
%      [x, y, z] = getPath(p);
%
%   See also gklsProblem, bananaProblem, armijo.

settings = varargin;
if nargin == 0
    settings = {1e-6, 200};
end
if numel(settings) ~= 2 || ~isscalar(settings{1})
    error('gklsgui:setting', ['problem(tol, maxiter) takes two numbers. It is the class problem of gkls2py, which ' ...
                              'hides any file problem.m of your own. If you meant such a file, rename it.']);
end
p = class(struct('spare1', [], 'spare2', [], 'ledger', gklsgui.Ledger()), 'problem');  % saveobj needs the spares.
setTol(p, settings{1});
setMaxiter(p, settings{2});
end
