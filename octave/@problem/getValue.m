function value = getValue(p, x)
% Return the value at x, and count the call.
value = countedQuantity(p, 0, x);
end
