function res = empty_call(a, b, c, d, e, f, g, h)
res = 0;
end
