function res = legacy_call(args, outputs, on_mesh)
% The body of gkls2matlab and gkls2matlab2.
%
% In Octave every call and every index is dear, so a one-point call that repeats the last but for the point skips the
% checks. An array as a condition holds if all its entries do.
persistent last_form last_sizes last_numbers last_action numbers_at point_at f smoothness order j k minimizers limits
sizes = cellfun('prodofsize', args) .* (cellfun('isclass', args, 'double') & cellfun('isreal', args));
form = numel(args) + on_mesh / 2 + (outputs > 1) / 4;

repeated = 0;
if form == last_form
    if sizes == last_sizes
        if [args{numbers_at}] == last_numbers
            switch args{6 - on_mesh}
                case last_action
                    points = full([args{point_at}]);
                    repeated = on_mesh || isrow(points);
            end
        end
    end
end
if repeated && order == 0
    % The commonest call, a value in the box, goes around evaluate, which would add a quarter to its time.
    if points .^ 2 <= 1
        squared = sum((minimizers - points) .^ 2, 2);
        if squared > limits
            res = squared(1);
        else
            res = in_basins(f, smoothness + 1, points, find(squared <= limits), 0);
        end
        return
    end
elseif ~repeated
    last_form = NaN;
    [f, smoothness, order, points, j, k] = check_call(args, outputs, on_mesh);
    if order < 0
        res = [f.minima, f.radii, f.minimizers];
        return
    elseif isrow(points) && all(sizes([1:5 - on_mesh, 7 - on_mesh:end]))
        point_at = 8 - on_mesh:8;
        numbers_at = sizes == 1;
        numbers_at(point_at) = false;
        last_numbers = [args{numbers_at}];
        last_action = as_characters(args{6 - on_mesh});
        last_sizes = sizes;
        last_form = form;
        minimizers = f.minimizers;
        limits = f.limits;
    end
end

if j
    res = evaluate(f, smoothness, points, order, j, k);
    if on_mesh && ~repeated
        res = reshape(res, size(args{8}));
    end
elseif order == 1
    res = evaluate(f, smoothness, points, 1, ':', []).';
else
    res = hessian_at(f, points);
end
end
