function text = gkls2py_escape(text)
% Write each byte beyond ASCII, and the percent sign, as %XX. Python undoes it; text.py says why.
special = double(text) > 127 | text == '%';
if any(special)
    pieces = num2cell(text);
    pieces(special) = arrayfun(@(byte) sprintf('%%%02X', byte), double(text(special)), 'UniformOutput', false);
    text = [pieces{:}];
end
end
