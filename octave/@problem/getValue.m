function value = getValue(p, x)
% The value at x, counted.
value = countedQuantity(p, 0, x);
end
