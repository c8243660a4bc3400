function [t, value, count] = optim_section(along, a, b, tol)
% Narrow [a, b] by golden section, and return the best step, its value, and the number of values that this took.
ratio = 0.618034;  % These six digits are part of optim's definition.
reach = ratio * (b - a);
left = [b - reach, along(b - reach)];
right = [a + reach, along(a + reach)];
count = 3;
while reach > ratio * tol && ratio * reach < reach
    reach = ratio * reach;
    count = count + 1;
    if left(2) < right(2)
        b = right(1);
        right = left;
        left = [b - reach, along(b - reach)];
    else
        a = left(1);
        left = right;
        right = [a + reach, along(a + reach)];
    end
end
if left(2) > right(2)
    left = right;
end
t = (left(1) + right(1)) / 2;
value = along(t);
if value > left(2)
    t = left(1);
    value = left(2);
end
end
