function value = optim_value_or_inf(f, x)
% The value, with anything that is not finite as Inf.
value = f(x);
if ~isfinite(value)
    value = Inf;
end
end
