function varargout = handle_call(smoothness, f, x, quantity, indices)
% Answer a handle that gkls_function has made. Without a quantity, return the value and then its derivatives.
if ~isempty(f.key) && ~is_compiled()
    f.key = [];  % The handle was made with the accelerator, which is gone.
end
if nargin == 3
    for order = 0:nargout - 1
        varargout{order + 1} = derivative(f, smoothness, x, order);
    end
elseif strcmp(quantity, 'partial')
    varargout = {partial(f, smoothness, x, indices)};
else
    varargout = {derivative(f, smoothness, x, 1 + strcmp(quantity, 'hessian'))};
end
end

function res = derivative(f, smoothness, x, order)
points = as_points(f, smoothness, x, order);
if order == 0
    res = evaluate(f, smoothness, points, 0, [], []);
elseif order == 1
    res = reshape(evaluate(f, smoothness, points, 1, 1:f.dim, []), size(x));
elseif size(points, 1) == 1
    res = hessian_at(f, points);
else
    refuse('points', 'A Hessian takes one point; got %d. For many points use info.partial.', size(points, 1));
end
end

function res = partial(f, smoothness, x, indices)
if ~isnumeric(indices) || ~any(numel(indices) == [1 2]) || ~all(ismember(indices, 1:f.dim))
    refuse('index', 'Give one or two indices from 1 to %d; got %s.', f.dim, describe(indices));
end
order = numel(indices);
res = evaluate(f, smoothness, as_points(f, smoothness, x, order), order, indices(1), indices(end));
end

function points = as_points(f, smoothness, x, order)
% Return x as one point a row, or refuse a derivative that the kind does not have.
if order > smoothness && order == 1
    refuse('kind', 'Kind ND has no gradient. Use kind ''D'' or ''D2''.');
elseif order > smoothness
    refuse('kind', 'Only kind D2 has a Hessian. Use kind ''D2''.');
end
if iscolumn(x) && numel(x) == f.dim
    x = x.';
end
points = check_points(x, f.dim);
end
