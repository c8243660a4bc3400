function value = as_characters(value)
% Turn a string object into characters. MATLAB passes "text", and the name in name=value, as such an object.
if isa(value, 'string') && isscalar(value)
    value = char(value);
end
end
