function maxiter = getMaxiter(p)
% Return the most iterations that an algorithm may make.
maxiter = gklsgui.entry(p.ledger, 'maxiter');
end
