function z = problemValue(p, x, y)
fun = p.fun;
z = arrayfun(@(a, b) fun([a, b]), x, y);
end
