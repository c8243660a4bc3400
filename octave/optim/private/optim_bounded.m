function step = optim_bounded(step)
if any(isinf(step))
    error('optim:unbounded', 'The function is unbounded along v_d: it still falls after a step of 1e60.');
end
end
