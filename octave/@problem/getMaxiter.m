function maxiter = getMaxiter(p)
% The iteration limit.
maxiter = gklsgui.entry(p.ledger, 'maxiter');
end
