function z = problemDeriv1(~, x, y, d)
if d == 1
    z = -400 * x .* (y - x .^ 2) - 2 * (1 - x);
else
    z = 200 * (y - x .^ 2);
end
end
