function status = getStatus(p)
% Why the last run ended, such as 'converged' or 'maxiter'; empty if its algorithm did not say.
status = gklsgui.entry(p.ledger, 'status');
end
