function number = whole_number(preface, name, value, low, high)
% Return a whole number from low to high, or refuse the value. The message starts with the preface.
number = real_scalar(value);
if ~(number >= low && number <= high && number == floor(number))
    refuse('class', '%s%s must be a whole number from %d to %d; got %s.', preface, name, low, high, describe(value));
end
end
