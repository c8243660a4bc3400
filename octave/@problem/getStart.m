function x = getStart(p)
% Return the first point of the path, as a column.
trail = gklsgui.entry(p.ledger, 'trail');
if isempty(trail)
    error('gklsgui:noStart', 'The problem has no start. Give it one with nextPoint(p, [x y]).');
end
x = trail(1:end - 1, 1);
end
