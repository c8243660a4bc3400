function res = gkls2py_class(name, types, points)
% Evaluate a user's problem class, with a column of evalMesh for each type. With no type, return its minima.
p = feval(name, 1e-6, 200);
if ~isa(p, 'problem')
    error('%s must inherit from problem, as in p = class(p, ''%s'', problem(tol, maxiter)).', name, name);
elseif isempty(types)
    res = getMinInfo(p);
    return
end
res = zeros(size(points, 1), numel(types));
for i = 1:numel(types)
    res(:, i) = evalMesh(p, points(:, 1), points(:, 2), types(i));
end
if ~isreal(res)
    res(imag(res) ~= 0) = NaN;
    res = real(res);
end
end
