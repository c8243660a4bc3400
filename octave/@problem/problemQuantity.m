function res = problemQuantity(p, purpose, x)
% Make one evaluation at one point. All of them pass here, so a subclass can send them elsewhere.
%
% The purpose is 0 for the value, 1 for the gradient and 2 for the Hessian, plus 10 if the call is counted. It is 3 for
% the value at a new point of the path.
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
