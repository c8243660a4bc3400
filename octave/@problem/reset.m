function p = reset(p)
% Zero the counters and empty the path.
gklsgui.entry(p.ledger, 'counts', [0 0 0]);
gklsgui.entry(p.ledger, 'trail', []);
lineSearchEnded(p, '');
end
