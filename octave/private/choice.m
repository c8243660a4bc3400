function position = choice(what, name, choices)
% Return the position of a name among the choices, whatever its letter case, or refuse it.
if ~ischar(name) || ~isrow(name) || ~any(strcmpi(name, choices))
    refuse('option', 'Unknown %s: got %s. Choose from: %s.', what, describe(name), strjoin(choices, ', '));
end
position = find(strcmpi(name, choices));
end
