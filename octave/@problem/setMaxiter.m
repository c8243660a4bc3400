function p = setMaxiter(p, maxiter)
% Set the iteration limit.
gklsgui.entry(p.ledger, 'maxiter', setting('maxiter', maxiter));
end
