function value = optim_positive(name, value)
% Return a tolerance as a double, or refuse one that is no positive number.
if ~(isnumeric(value) && isreal(value) && isscalar(value) && value >= 1e-300 && isfinite(value))
    error('optim:positive', '%s must be one positive, finite number, such as 1e-3.', name);
end
value = double(value);
end
