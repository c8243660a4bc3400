function [bracket, count, start] = optim_bracket(along, scale)
% Left, inner and right steps around a minimum, or Inf if there is none; the values it took; and the value at 0.
a = 0;
stride = scale;
start = along(0);
value = start;
count = 1;
while true
    stride = 2 * stride;
    b = a + stride;
    next_value = along(b);
    count = count + 1;
    if ~(next_value < value)
        break
    end
    a = b;
    value = next_value;
    if a > 1e60
        bracket = Inf(1, 3);
        return
    end
end
middle = (a + b) / 2;
count = count + 1;
if along(middle) > value
    bracket = [a - stride / 2, a, middle];
else
    bracket = [a, middle, b];
end
end
