function number = real_scalar(value)
% Return the value as a double if it is one finite real number, and otherwise NaN, which fails every comparison.
if isscalar(value) && isreal(value) && ~ischar(value) && isfinite(value)
    number = full(double(value));
else
    number = NaN;
end
end
