function res = countedQuantity(p, order, x)
% Count one call, and return the value (order 0), the gradient (1) or the Hessian (2) at x.
gklsgui.entry(p.ledger, 'counts', gklsgui.entry(p.ledger, 'counts') + (order == 0:2));
res = problemQuantity(p, 10 + order, x);
end
