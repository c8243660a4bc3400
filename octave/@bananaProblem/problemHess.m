function hessian = problemHess(p, x, y)
mixed = problemDeriv2(p, x, y, 1, 2);
hessian = [problemDeriv2(p, x, y, 1, 1), mixed; mixed, problemDeriv2(p, x, y, 2, 2)];
end
