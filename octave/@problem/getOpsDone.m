function [values, gradients, hessians] = getOpsDone(p)
% Return how many values, gradients and Hessians were asked for since the last reset.
counts = num2cell(gklsgui.entry(p.ledger, 'counts'));
[values, gradients, hessians] = counts{:};
end
