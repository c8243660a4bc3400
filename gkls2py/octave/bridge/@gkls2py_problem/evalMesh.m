function z = evalMesh(p, a, b, type)
% Evaluate on a mesh point by point, because a request to Python holds one point.
[order, entry] = gklsgui.mesh_type(type);
z = zeros(size(a));
for i = 1:numel(a)
    res = problemQuantity(p, order, [a(i); b(i)]);
    z(i) = res(entry{:});
end
end
