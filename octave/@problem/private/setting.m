function value = setting(name, value)
if ~(isnumeric(value) && isscalar(value) && isreal(value) && value >= 0 && isfinite(value))
    error('gklsgui:setting', '%s must be one finite number of at least 0.', name);
end
value = double(value);
end
