function status = getStatus(p)
% Return why the last run ended, such as 'converged' or 'maxiter'. It is empty if the algorithm did not say.
status = gklsgui.entry(ledgerOf(p), 'status');
end
