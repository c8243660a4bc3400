function gradient = problemGrad(p, x, y)
gradient = p.info.gradient([x; y]);
end
