function z = problemDeriv2(p, x, y, d1, d2)
z = zeros(size(x));
for i = 1:numel(x)
    h = problemHess(p, x(i), y(i));
    z(i) = h(d1, d2);
end
end
