function tol = getTol(p)
% The tolerance.
tol = gklsgui.entry(p.ledger, 'tol');
end
