function minima = getMinInfo(p)
% One row (value, x, y) for each minimizer.
minima = problemMinInfo(p);
end
