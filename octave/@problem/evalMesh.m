function z = evalMesh(p, a, b, type)
% Evaluate elementwise, without counting. The type is 1 for f, 21 for f_x, 22 f_y, 31 f_xx, 32 f_xy or 33 f_yy.
[order, indices] = gklsgui.mesh_type(type);
if ~isequal(size(a), size(b))
    error('gklsgui:mesh', 'a and b must have the same size. To make a mesh from two vectors, use meshgrid.');
elseif order == 0
    z = problemValue(p, a, b);
elseif order == 1
    z = problemDeriv1(p, a, b, indices{:});
else
    z = problemDeriv2(p, a, b, indices{:});
end
end
