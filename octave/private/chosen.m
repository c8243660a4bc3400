function name = chosen(what, given, choices)
% Return the choice that is meant, in its own letter case.
name = choices{choice(what, given, choices)};
end
