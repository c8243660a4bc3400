function count = nextPoint(p, x)
% Append x and its value, uncounted, to the path, and return the path's length.
trail = [gklsgui.entry(p.ledger, 'trail'), [x(:); problemQuantity(p, 3, x)]];
gklsgui.entry(p.ledger, 'trail', trail);
count = size(trail, 2);
end
