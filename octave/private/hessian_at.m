function res = hessian_at(f, point)
% Return the whole Hessian of kind D2 at one point.
entry = 0:f.dim ^ 2 - 1;
res = reshape(evaluate(f, 2, point, 2, mod(entry, f.dim) + 1, floor(entry / f.dim) + 1), f.dim, f.dim);
end
