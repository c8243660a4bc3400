function z = problemDeriv1(p, x, y, d)
z = reshape(p.info.partial([x(:), y(:)], d), size(x));
end
