function number = real_scalar(value)
% The value as a double, or NaN, which fails every comparison, unless it is one finite real number.
if isscalar(value) && isreal(value) && ~ischar(value) && isfinite(value)
    number = full(double(value));
else
    number = NaN;
end
end
