function z = problemDeriv1(p, x, y, d)
z = zeros(size(x));
for i = 1:numel(x)
    g = problemGrad(p, x(i), y(i));
    z(i) = g(d);
end
end
