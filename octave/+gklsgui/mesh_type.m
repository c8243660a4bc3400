function [order, indices] = mesh_type(type)
% Return the order and the indices of the derivative that a type of evalMesh stands for.
row = [];
if isnumeric(type) && isscalar(type)
    row = find(type == [1 21 22 31 32 33]);
end
if isempty(row)
    error('gklsgui:meshType', 'The type must be 1 (f), 21 (f_x), 22 (f_y), 31 (f_xx), 32 (f_xy) or 33 (f_yy).');
end
all_indices = {{}, {1}, {2}, {1, 1}, {1, 2}, {2, 2}};
indices = all_indices{row};
order = numel(indices);
end
