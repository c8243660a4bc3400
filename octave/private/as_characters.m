function value = as_characters(value)
% MATLAB passes "text", and the name in name=value, as string objects.
if isa(value, 'string') && isscalar(value)
    value = char(value);
end
end
