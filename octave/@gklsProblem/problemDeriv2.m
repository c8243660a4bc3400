function z = problemDeriv2(p, x, y, d1, d2)
z = reshape(p.info.partial([x(:), y(:)], [d1, d2]), size(x));
end
