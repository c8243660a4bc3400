function along = optim_line(f, x, direction)
% The function at multiples of a direction from x.
d = optim_vector('v_d', direction, numel(x));
along = @(t) optim_value_or_inf(f, x + t * d);
end
