function res = legacy_call(args, outputs, on_mesh)
% The body of gkls2matlab and gkls2matlab2.
%
% In Octave every call and every index is dear. So a one-point call that repeats the last but for the point and for a
% known action skips the checks, and a value or a gradient in the box goes around evaluate too. An array as a
% condition holds if all its entries do.
persistent last_form last_sizes last_numbers numbers_at point_at f minimizers limits
persistent value_action value_kind gradient_action gradient_kind other_action other_call
sizes = cellfun('prodofsize', args) .* (cellfun('isclass', args, 'double') & cellfun('isreal', args));
form = numel(args) + on_mesh / 2 + (outputs > 1) / 4;

repeated = 0;
if form == last_form
    if sizes == last_sizes
        if [args{numbers_at}] == last_numbers
            points = full([args{point_at}]);
            repeated = on_mesh || isrow(points);
        end
    end
end
if repeated
    switch args{6 - on_mesh}
        case value_action
            if points .^ 2 <= 1
                squared = sum((minimizers - points) .^ 2, 2);
                if squared > limits
                    res = squared(1);
                else
                    res = in_basins(f, value_kind, points, find(squared <= limits), 0);
                end
            else
                res = evaluate(f, value_kind - 1, points, 0, [], []);
            end
            return
        case gradient_action
            if points .^ 2 <= 1
                squared = sum((minimizers - points) .^ 2, 2);
                if squared > limits
                    res = 2 * (points - f.vertex).';
                else
                    res = in_basins(f, gradient_kind, points, find(squared <= limits), 1, ':').';
                end
                return
            end
        case other_action
            res = answer(f, points, other_call{:});
            return
    end
else
    value_action = {};  % as a case, it matches nothing
    gradient_action = {};
    other_action = {};
end

last_form = NaN;
[f, smoothness, order, points, j, k] = check_call(args, outputs, on_mesh);
if order < 0
    res = [f.minima, f.radii, f.minimizers];
    return
end
res = answer(f, points, smoothness, order, j, k);
if on_mesh && j
    res = reshape(res, size(args{8}));
end

if isrow(points) && all(sizes([1:5 - on_mesh, 7 - on_mesh:end]))
    point_at = 8 - on_mesh:8;
    numbers_at = sizes == 1;
    numbers_at([6 - on_mesh, point_at]) = false;
    last_numbers = [args{numbers_at}];
    last_sizes = sizes;
    last_form = form;
    minimizers = f.minimizers;
    limits = f.limits;
    action = as_characters(args{6 - on_mesh});
    if ~ischar(action) && ~sizes(6 - on_mesh)
        last_form = NaN;  % an integer type, which switch could not compare with every later action
    elseif order == 0 && isempty(f.key)
        value_action = action;
        value_kind = smoothness + 1;
    elseif order == 1 && ~j && isempty(f.key)
        gradient_action = action;
        gradient_kind = smoothness + 1;
    else
        other_action = action;
        other_call = {smoothness, order, j, k};
    end
end
end

function res = answer(f, points, smoothness, order, j, k)
if j
    res = evaluate(f, smoothness, points, order, j, k);
elseif order == 1
    res = evaluate(f, smoothness, points, 1, 1:f.dim, []).';
else
    res = hessian_at(f, points);
end
end
