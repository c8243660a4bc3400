function [x, value, count] = optim_explore(f, x, value, steps)
% Try a step on, and then back, along each axis in turn, moving at once to any better point.
count = 0;
for i = 1:numel(x)
    for move = [steps(i), -steps(i)]
        y = x;
        y(i) = x(i) + move;
        tried = optim_value_or_inf(f, y);
        count = count + 1;
        if tried < value
            x = y;
            value = tried;
            break
        end
    end
end
end
