function along = optim_line(f, x, direction)
% Return the function of t that gives the value at x + t * direction.
d = optim_vector('v_d', direction, numel(x));
along = @(t) optim_value_or_inf(f, x + t * d);
end
