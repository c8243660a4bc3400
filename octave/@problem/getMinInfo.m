function minima = getMinInfo(p)
% Return one row (value, x, y) for each minimizer.
minima = problemMinInfo(p);
end
