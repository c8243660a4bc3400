function answer = true_or_false(name, given)
% Return an option as true or false, or refuse any other value.
if ~any(real_scalar(given) == [0 1])
    refuse('option', '%s must be true or false; got %s.', name, describe(given));
end
answer = logical(given);
end
