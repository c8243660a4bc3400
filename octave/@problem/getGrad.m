function gradient = getGrad(p, x)
% Return the gradient at x as a column, and count the call.
gradient = countedQuantity(p, 1, x);
end
