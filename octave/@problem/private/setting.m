function value = setting(name, value)
% Return a tolerance or a limit as a double, or refuse one that is no number of at least 0.
if ~(isnumeric(value) && isscalar(value) && isreal(value) && value >= 0 && isfinite(value))
    error('gklsgui:setting', '%s must be one finite number of at least 0.', name);
end
value = double(value);
end
