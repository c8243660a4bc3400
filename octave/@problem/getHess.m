function hessian = getHess(p, x)
% The Hessian at x, counted.
hessian = countedQuantity(p, 2, x);
end
