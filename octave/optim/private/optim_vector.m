function column = optim_vector(name, given, count)
if ~(isnumeric(given) && isreal(given) && isvector(given) && ~isempty(given) && all(isfinite(given)))
    error('optim:vector', '%s must be a row or a column of finite real numbers.', name);
elseif numel(given) ~= count
    error('optim:vector', '%s must have the length %d; got %d.', name, count, numel(given));
end
column = full(double(given(:)));
end
