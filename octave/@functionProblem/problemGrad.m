function g = problemGrad(p, x, y)
if isempty(p.gradient_of)
    g = differences(p.fun, [x, y], eps ^ (1 / 3)).';
else
    g = reshape(p.gradient_of([x, y]), 2, 1);
end
end
