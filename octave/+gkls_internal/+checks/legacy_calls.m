function checks = legacy_calls()
% Return the checks that gkls_test makes of gkls2matlab and gkls2matlab2. Each gets them as engine.one and engine.two.
checks = {@documented_figures, @every_action_and_its_layout, @derivatives_match_differences, @types_and_edges, ...
          @a_loop_equals_a_batch, @errors, @errors_after_a_similar_good_call, @the_users_state_is_left_alone};
end

function documented_figures(engine)
% gkls_validate holds the thesis's tables and values from the original library.
gkls_validate();
gkls_internal.expect_near(engine.two(5, -1, .8, .4, 'D2_func', 38, -1, -1), 6.4140, 5e-5);
info = engine.one(2, 10, -1, .9, .2, 'info', 54);
gkls_internal.expect_near(info(2, :), [-1, .2, 0.6841412937, 0.0664381137], 5e-11);
end

function every_action_and_its_layout(engine)
names = {'info', 'ND_func', 'D_func', 'D2_func', 'D_deriv', 'D2_deriv1', 'D2_deriv2', 'D_gradient', ...
         'D2_gradient', 'D2_hessian'};
indices = {{}, {}, {}, {}, {2}, {1}, {2, 1}, {}, {}, {}};
[a, b] = meshgrid([.5 .6 .9], [-.2 0]);
for action = 0:9
    if action == 0
        [on_mesh, in_rows, in_three] = deal({});
        shapes = [5 4; 5 4; 5 5];
    elseif action <= 6
        [on_mesh, in_rows, in_three] = deal({a, b}, {[a(:), b(:)]}, {zeros(4, 3)});
        shapes = [2 3; 6 1; 4 1];
    else
        [on_mesh, in_rows, in_three] = deal({.6, -.2}, {[.6 -.2]}, {zeros(1, 3)});
        shapes = [2 1; 2 1; 3 1] + (action == 9) * [0 1; 0 1; 0 2];
    end
    rest = indices{action + 1};
    by_name = engine.two(5, -1, .8, .4, names{action + 1}, 38, on_mesh{:}, rest{:});
    by_number = engine.one(2, 5, -1, .8, .4, action, 38, in_rows{:}, rest{:});
    larger = engine.one(3, 5, -1, .8, .4, names{action + 1}, 38, in_three{:}, rest{:});
    gkls_internal.expect_near([size(by_name); size(by_number); size(larger)], shapes);
    gkls_internal.expect_near(by_name(:), by_number(:));
    gkls_internal.expect_near(engine.two(5, -1, .8, .4, action, 38, on_mesh{:}, rest{:}), by_name);
end
end

function derivatives_match_differences(engine)
call = @(action, varargin) engine.one(3, 10, -1, .9, .2, action, 35, varargin{:});
info = call('info');
step = 1e-6;
for x = (info(2:4, 3:5) + 0.3 * info(2:4, 2))'
    ahead = x' + step * full(eye(3));
    behind = x' - step * full(eye(3));
    slope = @(action, varargin) (call(action, ahead, varargin{:}) - call(action, behind, varargin{:})) / (2 * step);
    gkls_internal.expect_near(call('D_gradient', x'), slope('D_func'), 1e-6);
    gkls_internal.expect_near(call('D2_gradient', x'), slope('D2_func'), 1e-6);
    hessian = call('D2_hessian', x');
    gkls_internal.expect_near(hessian(:, 2), slope('D2_deriv1', 2), 1e-4);
    gkls_internal.expect_near(call('D2_deriv2', x', 3, 2), hessian(3, 2), 1e-11);
    gkls_internal.expect_near(call('D_deriv', x', 3), [0 0 1] * call('D_gradient', x'), 1e-12);
end
end

function types_and_edges(engine)
near = @gkls_internal.expect_near;
one = @(varargin) engine.one(2, 5, -1, .8, .4, varargin{:});
two = @(varargin) engine.two(5, -1, .8, .4, varargin{:});
x = [1 0; 0 1];
expected = one(5, 38, x, 2);
for convert = {@int8, @single, @logical, @sparse}
    near(one(5, 38, convert{1}(x), 2), expected);
    near([one(5, 38, convert{1}(x(1, :)), 2); one(5, 38, convert{1}(x(2, :)), 2)], expected, 1e-14);
end
near(engine.one(2.9, int8(5), single(-1), .8, .4, 5.5, uint8(38), x, 2.5), expected);
near(size(one(2, 38, zeros(0, 2))), [0 1]);
near(size(two(6, 38, zeros(2, 3, 4), zeros(2, 3, 4), 1, 2)), [2 3 4]);
near(size(two(1, 38, [], [])), [0 0]);
near(one(2, 38, [2 0], 'ignored', {}), 1e100);
for repeat = 1:2
    near([two(5, 38, .6, -.2, 1); two(5, 38, .6, -.2, 2)], two(8, 38, .6, -.2));
    near([two(5, 38, .6, -.2, int8(1)); two(5, 38, .6, -.2, int8(2))], two(8, 38, .6, -.2));
    assert(two('ND_func', 38, .6, -.2) ~= two('D2_func', 38, .6, -.2));
    assert(two(3, 38, .6, -.2) ~= two(3, 39, .6, -.2));
    near([size(two(3, 38, [0 0], [0 0])), size(two(3, 38, [0; 0], [0; 0]))], [1 2 2 1]);
end
end

function a_loop_equals_a_batch(engine)
info = engine.one(2, 10, -1, .9, .2, 'info', 7);
[a, b] = meshgrid(-1.1:.1:1.1);
x = [a(:), b(:); info(:, 3:4); 1 + 1e-11, 0; NaN, 0; 0, -Inf];
one_by_one = zeros(size(x));
for action = {'ND_func', 'D_func', 'D2_func'}
    for i = 1:size(x, 1)
        one_by_one(i, 1) = engine.one(2, 10, -1, .9, .2, action{1}, 7, x(i, :));
    end
    for i = 1:size(x, 1)
        one_by_one(i, 2) = engine.two(10, -1, .9, .2, action{1}, 7, x(i, 1), x(i, 2));
    end
    gkls_internal.expect_near(one_by_one, repmat(engine.one(2, 10, -1, .9, .2, action{1}, 7, x), 1, 2));
end
end

function errors(engine)
good = {2, 5, -1, .8, .4, 'D2_deriv2', 38, [0 0], 1, 2};
faults = {
          1, 1, 'Wrong dimension'
          2, 1, 'Wrong minima number'
          3, NaN, 'Wrong global minimizer value'
          3, 0, 'Internal error generating the function'
          4, 0, 'Wrong distance'
          5, 0, 'Wrong radius'
          6, 'd2_func', 'Wrong action string'
          6, 10, 'Wrong action number'
          6, 'D_deriv', 'Wrong input arguments number'
          7, 101, 'Wrong test number'
          8, [0 0 0], 'Wrong target points matrix dimension: must be n x dim'
          9, 0, 'Wrong first partial derivative index'
          10, 3, 'Wrong second partial derivative index'
         };
for fault = faults'
    args = good;
    args(fault{1}) = fault(2);
    refuses(@() engine.one(args{:}), fault{3});
end
refuses(@() engine.one(1009, 5, -1, .8, .4, 'info', 38), 'Error allocating domain');
refuses(@() engine.two(5, -1, .8, .4, 'D_func', 38, [0 0], [0; 0]), 'must have the same dimension');
refuses(@() engine.two(5, -1, .8, .4, 'D2_hessian', 38, [0 0], [0 0]), 'for specified action');
end

function errors_after_a_similar_good_call(engine)
% A loop of one-point calls skips the checks that it has made, and must not skip one too many.
bad_calls = {
             @() engine.one(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11), 'Too many input arguments.'
             @() engine.one(2, 5, -1, .8, .4, 0), 'Too few input arguments.'
             @() engine.two(), 'Too few input arguments.'
             @() engine.one(2, 5, -1, .8, .4, 'D_func', 38, [0; 0]), 'Wrong target points'
             @() engine.one(2, 5, -1, .8, .4, 'D_func', 38, [0 1i]), 'Wrong target points'
             @() engine.one(2, 5, -1, .8, .4, {'D_func'}, 38, [0 0]), 'Wrong action number'
             @() engine.one([], [2 5], -1, .8, .4, 'D_func', 38, [0 0]), 'Wrong dimension'
             @() engine.one(2, 5, -1, .8, .4, 'D_func', '&', [0 0]), 'Wrong test number'
            };
for bad = bad_calls'
    engine.one(2, 5, -1, .8, .4, 'D_func', 38, [0 0]);
    refuses(bad{:});
end
gkls2matlab(2, 5, -1, .8, .4, 'D_func', 38, [0 0]);
refuses(@() gkls2matlab(2, 5, -1, .8, .4, 'D_func', 38, [0 0]), 'Too many output arguments.', 2);
end

function the_users_state_is_left_alone(engine)
% A warning shows in what is printed. lastwarn would not do, as Octave 10 also sets it for one that is switched off.
state = @() {rng(), path(), warning(), who('global')};
before = state();
calls = @() {engine.one(3, 7, -1.5, .8, .4, 'D2_hessian', 11, [0 0 0]), gkls_function()};
assert(isempty(evalc('calls();')));
assert(isequal(state(), before));
end

function refuses(varargin)
failure = gkls_internal.expect_error(varargin{:});
assert(strncmp(failure.identifier, 'gkls2matlab:', 12));
end
