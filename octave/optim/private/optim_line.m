function along = optim_line(f, x, direction)
% The function at multiples of a direction from x.
d = optim_vector('v_d', direction, numel(x));
along = @(t) optim_height(f, x + t * d);
end
