function checks = handles()
% Return the checks that gkls_test makes of gkls_function.
checks = {@it_equals_the_legacy_call, @the_outside_rules, @an_optimizer_takes_it, @bad_input, @save_and_load};
end

function it_equals_the_legacy_call(engine)
[f, info] = gkls_function('class', 3, 'number', 17, 'kind', 'D2');
assert(isempty(strfind(func2str(f), 'compiled')) ~= engine.is_compiled);
legacy = @(varargin) engine.one(3, 10, -1, .66, .2, varargin{1}, 17, varargin{2:end});
near = @(found, expected) gkls_internal.expect_near(found, expected, 1e-11);
near([info.minima, info.radii, info.minimizers], legacy('info'));
x = info.x_min + [.05 0 -.02];
[value, gradient, hessian] = f(x');
near([value; gradient; hessian(:)], [legacy('D2_func', x); legacy('D2_gradient', x); reshape(legacy(9, x), [], 1)]);
near(info.gradient(x), gradient');
near(info.hessian(x), hessian);
near(info.partial([x; x], [1 2]), hessian([4; 4]));
near(f(info.minimizers), info.minima);
end

function the_outside_rules(~)
shape = {'num_minima', 5, 'global_dist', .8, 'number', 38, 'kind', 'D2', 'outside'};
penalty = gkls_function(shape{:}, 'penalty');
paraboloid = gkls_function(shape{:}, 'paraboloid');
extend = gkls_function(shape{:}, 'extend');
beyond = [1 + 1e-9, -.92];
gkls_internal.expect_near([penalty(beyond), paraboloid(beyond), extend(beyond)], [1e100, 2.220, 0.559], 5e-4);
assert(isnan(penalty([NaN 0])));
end

function an_optimizer_takes_it(~)
[f, info] = gkls_function('class', 1, 'number', 54, 'outside', 'extend');
gkls_internal.expect_near(fminsearch(f, info.x_min + 0.01, optimset('TolX', 1e-7)), info.x_min, 1e-3);
end

function bad_input(~)
f = gkls_function();
gkls_internal.expect_error(@() gkls_function('dimm', 3), 'Choose from: dim');
gkls_internal.expect_error(@() gkls_function('class', 1, 'dim', 3), 'fixes ''dim''');
gkls_internal.expect_error(@() gkls_function('bounds', [1 0]), 'lo < hi');
gkls_internal.expect_error(@() gkls_function('num_minima', 1e6), 'at most 100000');
gkls_internal.expect_error(@() f([0 0]), '''D2''', 3);
gkls_internal.expect_error(@() f([0 0 0]), 'dim = 2');
gkls_internal.expect_error(@() f(0, 0), 'For a mesh');
end

function save_and_load(engine)
[f, info] = gkls_function('class', 1);
p = gklsProblem();
nextPoint(p, [.5 0]);
getGrad(p, [0 0]);
file = fullfile(engine.folder, 'saved.mat');
save(file, 'f', 'info', 'p');
loaded = load(file);
gkls_internal.expect_near([loaded.f([0 0]), loaded.info.gradient([0 0])], [f([0 0]), info.gradient([0 0])]);
gkls_internal.expect_near([getStart(loaded.p); getGrad(loaded.p, [0 0])], [getStart(p); getGrad(p, [0 0])]);
[~, gradients] = getOpsDone(loaded.p);
gkls_internal.expect_near(gradients, 2);
end
