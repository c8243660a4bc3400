function v = himmelblau(x)
% This objective is Himmelblau's function, which has four global minimizers.
v = (x(1)^2 + x(2) - 11)^2 + (x(1) + x(2)^2 - 7)^2;
end
