function hessian = getHess(p, x)
% Return the Hessian at x, and count the call.
hessian = countedQuantity(p, 2, x);
end
