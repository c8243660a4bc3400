function p = setStatus(p, status)
% Record why a run ended.
gklsgui.entry(p.ledger, 'status', char(status));
end
