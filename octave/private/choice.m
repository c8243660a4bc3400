function position = choice(what, name, choices)
% The position of a name in a list.
if ~ischar(name) || ~any(strcmpi(name, choices))
    refuse('option', 'Unknown %s: got %s. Choose from: %s.', what, describe(name), strjoin(choices, ', '));
end
position = find(strcmpi(name, choices));
end
