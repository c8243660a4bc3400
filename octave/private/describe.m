function text = describe(value)
% Return the words with which an error message says what was received.
value = as_characters(value);
if ischar(value) && (isrow(value) || isempty(value))
    text = ['the text ''' reshape(value, 1, []) ''''];
elseif ~isnumeric(value) && ~islogical(value)
    text = 'something other than numbers';
elseif ~isreal(value)
    text = 'complex numbers';
elseif isscalar(value)
    text = sprintf('%.10g', full(double(value)));
else
    sizes = sprintf('%d x ', size(value));
    text = ['a ' sizes(1:end - 3) ' array'];
end
end
