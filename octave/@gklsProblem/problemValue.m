function z = problemValue(p, x, y)
z = reshape(p.value([x(:), y(:)]), size(x));
end
