function lineSearchEnded(p, status)
% armijo reports here. An algorithm that ignores its failures beyond the iteration limit would loop for ever.
setStatus(p, status);
failures = (gklsgui.entry(p.ledger, 'failures') + 1) * ~isempty(status);
gklsgui.entry(p.ledger, 'failures', failures);
if failures > getMaxiter(p) + 10
    error('gklsgui:ended', 'armijo finds no step (%s), but the algorithm goes on. Test its second output.', status);
end
end
