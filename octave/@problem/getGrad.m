function gradient = getGrad(p, x)
% The gradient at x as a column, counted.
gradient = countedQuantity(p, 1, x);
end
