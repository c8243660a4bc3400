function hop(f, bounds)
while true, f(2 * rand(50, size(bounds, 1)) - 1); end
end
