function inside = inDomain(~, x, y)
% Say for each (x, y) whether it is in the closed box [-1, 1]^2.
inside = abs(x) <= 1 & abs(y) <= 1;
end
