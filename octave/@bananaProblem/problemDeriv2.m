function z = problemDeriv2(~, x, y, d1, d2)
if d1 ~= d2
    z = -400 * x;
elseif d1 == 1
    z = 1200 * x .^ 2 - 400 * y + 2;
else
    z = 200 + zeros(size(x));
end
end
