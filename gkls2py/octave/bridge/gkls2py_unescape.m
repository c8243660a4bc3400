function text = gkls2py_unescape(text)
% Turn each %XX in a text from Python back into its byte; text.py says why it was escaped.
signs = find(text == '%');
if ~isempty(signs)
    text(signs) = char(sscanf(text([signs + 1; signs + 2]), '%2x'));
    text([signs + 1, signs + 2]) = [];
end
end
