function lineSearchEnded(p, status)
% Note how a line search has ended.
%
% Too many failures in a row are an error, because an algorithm that ignores them would never end.
setStatus(p, status);
failures = (gklsgui.entry(ledgerOf(p), 'failures') + 1) * ~isempty(status);
gklsgui.entry(ledgerOf(p), 'failures', failures);
if failures > getMaxiter(p) + 10
    error('gklsgui:ended', 'armijo finds no step (%s), but the algorithm goes on. Test its second output.', status);
end
end
