function value = gkls2py_each_text(value, convert)
% Apply convert to every row of text in a value, also inside cell arrays and structs.
if ischar(value) && isrow(value)
    value = convert(value);
elseif iscell(value)
    value = cellfun(@(item) gkls2py_each_text(item, convert), value, 'UniformOutput', false);
elseif isstruct(value) && isscalar(value)
    value = structfun(@(item) gkls2py_each_text(item, convert), value, 'UniformOutput', false);
end
end
