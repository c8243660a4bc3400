function p = setTol(p, tol)
% Set the norm of the gradient at which an algorithm stops.
gklsgui.entry(p.ledger, 'tol', setting('tol', tol));
end
