function [f, smoothness, order, points, j, k] = check_call(args, outputs, on_mesh)
% Check a legacy call against every rule, in the legacy order, and return what it asks for.
%
% order is that of the derivative, or -1 for 'info'. j and k are its indices, and j is 0 for a whole gradient or
% Hessian.
persistent names traits
if isempty(names)
    [names, traits] = actions();
end
count = numel(args);
if on_mesh
    args = [{2}, args];
end
if count > 10
    refuse('tooManyInputs', 'Too many input arguments. There can be at most 10; got %d.', count);
elseif count < 7 - on_mesh
    refuse('tooFewInputs', 'Too few input arguments. There must be at least %d; got %d.', 7 - on_mesh, count);
elseif outputs > 1
    refuse('tooManyOutputs', 'Too many output arguments. There is one result; %d were asked for.', outputs);
end

row = check_action(args{6}, names);
smoothness = traits(row, 1);
order = traits(row, 2);
indices = traits(row, 3);
if order >= 0 && (count < 8 || (indices && count ~= 8 + indices))
    points = {'points', 'x, y'};
    rest = {'', ', d1 and no d2', ', d1, d2'};
    refuse('argumentCount', 'Wrong input arguments number: after test_number, action ''%s'' takes %s%s.', ...
           names{row}, points{on_mesh + 1}, rest{indices + 1});
end
key = check_class(args([1:5, 7]));

if order < 0
    points = [];
elseif on_mesh
    points = check_mesh(args{8}, args{9});
else
    points = check_points(args{8}, key(1));
end
j = order == 0;
k = 0;
if indices
    j = check_index(args{9 + on_mesh}, 'first', key(1));
elseif order > 0 && ~isrow(points)
    refuse('onePoint', ['Wrong target points matrix dimension for specified action: ''%s'' takes one point; ' ...
                        'got %d. For many points use D_deriv, D2_deriv1 or D2_deriv2.'], names{row}, size(points, 1));
end
if indices == 2
    k = check_index(args{10 + on_mesh}, 'second', key(1));
end
f = cached_function(key);
end
