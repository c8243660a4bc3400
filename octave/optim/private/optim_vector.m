function column = optim_vector(name, given, count)
% Return a user's vector as a column of doubles, or refuse one that is not finite or not of this length.
if ~(isnumeric(given) && isreal(given) && isvector(given) && ~isempty(given) && all(isfinite(given)))
    error('optim:vector', '%s must be a row or a column of finite real numbers.', name);
elseif numel(given) ~= count
    error('optim:vector', '%s must have the length %d; got %d.', name, count, numel(given));
end
column = full(double(given(:)));
end
