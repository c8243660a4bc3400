function step = optim_bounded(step)
% Return a step as it is, or raise an error if it is Inf, which stands for a function without a minimum.
if any(isinf(step))
    error('optim:unbounded', 'The function is unbounded along v_d: it still falls after a step of 1e60.');
end
end
