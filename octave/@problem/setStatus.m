function p = setStatus(p, status)
% Record why a run ended.
gklsgui.entry(ledgerOf(p), 'status', char(status));
end
