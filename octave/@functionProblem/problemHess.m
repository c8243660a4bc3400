function h = problemHess(p, x, y)
h = differences(@(point) problemGrad(p, point(1), point(2)), [x, y], eps ^ (1 / 4));
h = (h + h.') / 2;
end
