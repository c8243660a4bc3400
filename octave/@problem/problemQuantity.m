function res = problemQuantity(p, purpose, x)
% Every evaluation at one point passes here. The purpose is the derivative's order, plus 10 if it is counted, or 3 for
% the value of a new point of the path.
coordinates = num2cell(x);
switch mod(purpose, 10)
    case 1
        res = reshape(problemGrad(p, coordinates{:}), [], 1);
    case 2
        res = problemHess(p, coordinates{:});
    otherwise
        res = problemValue(p, coordinates{:});
end
end
