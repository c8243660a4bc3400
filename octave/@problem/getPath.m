function varargout = getPath(p)
% [x, y, z] = getPath(p) gives the path's coordinates and then its values, each as a row.
trail = gklsgui.entry(p.ledger, 'trail');
if isempty(trail)
    trail = zeros(max(3, nargout), 0);
end
varargout = num2cell(trail, 2);
end
