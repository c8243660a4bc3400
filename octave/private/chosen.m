function name = chosen(what, given, choices)
% The choice that is meant, in its own letter case.
name = choices{choice(what, given, choices)};
end
