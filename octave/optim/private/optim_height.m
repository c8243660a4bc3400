function value = optim_height(f, x)
% The value, with anything that is not finite as Inf.
value = f(x);
if ~isfinite(value)
    value = Inf;
end
end
