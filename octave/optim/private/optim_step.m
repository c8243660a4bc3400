function [t, count] = optim_step(along, direction_length, err)
% Make optim's line search, and return its step, which is Inf if the function has no minimum along the line.
%
% While the search ends uphill, it is tried again on a scale that is ten times finer.
scale = err;
count = 0;
while true
    [bracket, taken, start] = optim_bracket(along, scale);
    count = count + taken;
    if isinf(bracket(1))
        t = Inf;
        return
    end
    [t, value, taken] = optim_section(along, bracket(1), bracket(3), scale / 5);
    count = count + taken;
    if value <= start
        return
    elseif ~(scale * direction_length > err)
        t = 0;
        return
    end
    scale = scale / 10;
end
end
