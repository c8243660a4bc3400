function text = mean_text(value, failures, digits)
% Return a mean as papers print it. With failures it is a lower bound, written >mean (failures).
text = sprintf('%.*f', digits, value);
if failures > 0
    text = sprintf('>%s (%d)', text, failures);
end
end
