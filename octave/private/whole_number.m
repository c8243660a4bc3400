function number = whole_number(preface, name, value, low, high)
number = real_scalar(value);
if ~(number >= low && number <= high && number == floor(number))
    refuse('class', '%s%s must be a whole number from %d to %d; got %s.', preface, name, low, high, describe(value));
end
end
