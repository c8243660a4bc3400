function p = gklsProblem(tol, maxiter, mn, gmv, dgp, ar, cn)
%GKLSPROBLEM A GKLS function of kind D2 in two variables, as a problem. Outside [-1, 1]^2 it is the bare paraboloid.
%
%   p = gklsProblem(tol, maxiter, num_minima, global_value, global_dist, global_radius, number)
%
%   Without arguments it is the documented example, gklsProblem(1e-6, 200, 5, -1, .8, .4, 38).
%
%   See also problem, gkls2matlab2.

if nargin == 0
    p = gklsProblem(1e-6, 200, 5, -1, .8, .4, 38);
    return
end
gkls2matlab2(mn, gmv, dgp, ar, 'info', cn);  % This makes the legacy checks, with their messages.
[p.value, p.info] = gkls_function('num_minima', floor(mn), 'global_value', gmv, 'global_dist', dgp, ...
                                  'global_radius', ar, 'number', floor(cn), 'kind', 'D2', 'outside', 'paraboloid');
p = class(p, 'gklsProblem', problem(tol, maxiter));
end
