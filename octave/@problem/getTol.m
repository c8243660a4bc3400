function tol = getTol(p)
% Return the norm of the gradient at which an algorithm stops.
tol = gklsgui.entry(p.ledger, 'tol');
end
