function minima = problemMinInfo(p)
minima = p.minima;
end
