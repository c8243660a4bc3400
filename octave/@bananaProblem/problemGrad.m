function gradient = problemGrad(p, x, y)
gradient = [problemDeriv1(p, x, y, 1); problemDeriv1(p, x, y, 2)];
end
