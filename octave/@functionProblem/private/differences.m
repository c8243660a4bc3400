function slopes = differences(fun, point, relative_step)
% Return the central differences of a function that gives a number or a column, with a column for each variable.
steps = diag(relative_step * max(1, abs(point)));
slopes = [(fun(point + steps(1, :)) - fun(point - steps(1, :))) / (2 * steps(1, 1)), ...
          (fun(point + steps(2, :)) - fun(point - steps(2, :))) / (2 * steps(2, 2))];
end
