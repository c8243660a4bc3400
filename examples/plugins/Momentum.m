function p = Momentum(p)
% This algorithm uses GklsGUI's calls. It makes Armijo steps down the gradient, plus half of the last direction.
x = getStart(p);
g = getGrad(p, x);
d = zeros(size(x));
k = 0;
while norm(g) > getTol(p) && k < getMaxiter(p)
    d = 0.5 * d - g;
    if d' * g >= 0
        d = -g;
    end
    res = armijo(p, x, d, g);
    x = res{1};
    nextPoint(p, x);
    g = getGrad(p, x);
    k = k + 1;
end
end
