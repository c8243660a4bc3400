function value = optim_value_or_inf(f, x)
% Return the value, with anything that is not finite as Inf, so that it compares as worse than any other.
value = f(x);
if ~isfinite(value)
    value = Inf;
end
end
