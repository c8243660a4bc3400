function p = setTol(p, tol)
% Set the tolerance.
gklsgui.entry(p.ledger, 'tol', setting('tol', tol));
end
