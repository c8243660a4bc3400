function res = countedQuantity(p, order, x)
gklsgui.entry(p.ledger, 'counts', gklsgui.entry(p.ledger, 'counts') + (order == 0:2));
res = problemQuantity(p, 10 + order, x);
end
