function ledger = ledgerOf(p)
% Return the problem's ledger, for the methods that the old program lacked.
%
% In the old program's folder its own constructor makes the problems, and those have no ledger. They get a spare one.
try
    ledger = p.ledger;
catch
    ledger = gklsgui.Ledger();
end
end
