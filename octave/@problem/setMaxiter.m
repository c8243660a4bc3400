function p = setMaxiter(p, maxiter)
% Set the most iterations that an algorithm may make.
gklsgui.entry(p.ledger, 'maxiter', setting('maxiter', maxiter));
end
