function minima = problemMinInfo(p)
minima = [p.info.minima, p.info.minimizers];
end
