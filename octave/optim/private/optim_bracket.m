function [bracket, count, start] = optim_bracket(along, scale)
% Return a left, an inner and a right step around a minimum, found by doubling, or Inf if there is none.
%
% count is the number of values that this took, and start is the value at step 0.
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
