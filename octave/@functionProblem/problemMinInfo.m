function minima = problemMinInfo(~)
minima = zeros(0, 3);
end
