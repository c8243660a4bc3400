import numpy as np
import pytest
from bad_calls import BAD_CALLS
from support import CLASS_FIELDS, in_basins, load, relative_error

import matlab_compat
from gkls2py import GKLS
from gkls2py.gkls.actions import ACTIONS
from gkls2py.octave.session import call
from gkls2py.validation.documented import INFO, MESH

CATCH = "try, feval(in{:}); catch e, out = {e.message, e.identifier}; end"


def test_the_documented_examples_as_printed(script):
    out = script("""
        [a, b] = meshgrid(-1:.4:1); c = gkls2matlab2(5, -1, .8, .4, 'D2_func', 38, a, b)
        out = {c, gkls2matlab(2, 5, -1, .8, .4, 'D2_func', 38, [a(:) b(:)]), gkls2matlab(2, 5, -1, .8, .4, 'info', 38)};
    """)
    for found, printed in zip(out.ravel(), (MESH, MESH.reshape(36, 1, order="F"), INFO), strict=True):
        assert np.array_equal(found.round(4), printed)


@pytest.mark.parametrize("seed", range(12))
def test_every_action_equals_python_on_random_classes(seed):
    rng = np.random.default_rng(seed)
    dim, num_minima = [(2, 2), (2, 10), (2, 1200), (3, 300), (7, 25), (120, 4)][seed % 6]
    dist = rng.uniform(0.2, 0.95)
    shape, number = (dim, num_minima, -rng.uniform(0.1, 9), dist, dist * rng.uniform(0.1, 0.5)), rng.integers(1, 101)
    f = GKLS(*shape, number)
    points = np.vstack([in_basins(f, rng, 150, 0, 1.3), f.minimizers[:4], np.full(dim, 1.5)])
    assert np.array_equal(call("gkls2matlab", *shape, "info", number), matlab_compat.gkls2matlab(*shape, 0, number))
    for action in ACTIONS[1:]:
        indices = rng.integers(1, dim + 1, action.num_indices).tolist()
        for rows in (points[:1], f.minimizers[1:2]) if action.quantity in ("gradient", "hessian") else (points,):
            arguments = (*shape, action.name, number, rows, *indices)
            error = relative_error(call("gkls2matlab", *arguments), matlab_compat.gkls2matlab(*arguments))
            assert error <= (1e-12 if action.quantity == "value" else 1e-10)


@pytest.mark.parametrize("case", load("gkls-cases.json")["cases"], ids=lambda c: f"{c['dim']}d-{c['num_minima']}")
def test_the_handle_against_the_authors_library(case, script):
    options = [item for name in CLASS_FIELDS for item in (name, case[name])]
    found = script(
        """[f, info] = gkls_function('kind', 'D2', 'bounds', in{2:end});
        [v, g] = f(in{1});
        [v1, g1, h1] = f(in{1}(1, :)');
        out = struct('v', v, 'g', g, 'v1', v1, 'g1', g1, 'h1', h1, 'delta', info.delta);""",
        np.array(case["points"]),
        np.array(case["bounds"] or [[-1.0, 1.0]]),
        *options,
    )
    assert found["delta"] == case["delta"]
    assert relative_error([found["v1"], *found["v"].ravel()], case["D2_func"][:1] + case["D2_func"]) <= 1e-12
    assert relative_error([*found["g1"].T, *found["g"]], case["D2_gradient"][:1] + case["D2_gradient"]) <= 1e-10
    assert relative_error([found["h1"]], case["D2_hessian"][:1]) <= 1e-10


@pytest.mark.parametrize("outside", ["penalty", "paraboloid", "extend"])
def test_outside_rules_and_nan_equal_python(outside, script):
    f = GKLS(2, 5, -1, 0.8, 0.4, 38, "D2", outside=outside)
    x = np.array([[1, -0.92], [1.01, -0.92], [np.nan, 0], [np.nan, 3], [5, 5]])
    found = script(
        """[f, info] = gkls_function('num_minima', 5, 'global_dist', .8, 'number', 38, 'kind', 'D2', 'outside', in{2});
        out = [f(in{1}), info.gradient(in{1}), info.partial(in{1}, [1 2])];
        for i = 1:5, x = in{1}(i, :); h = info.hessian(x); out(5 + i, :) = [f(x), info.gradient(x), h(1, 2)]; end""",
        x,
        outside,
    )
    expected = np.column_stack([f(x), f.gradient(x), f.partial(x, 0, 1)])
    np.testing.assert_allclose(found, np.vstack([expected, expected]), rtol=1e-10)


def test_the_standard_classes_equal_python(script):
    found = script("out = {}; for c = 1:8, [~, info] = gkls_function('class', c); out{c} = info.radii; end")
    for label, radii in enumerate(found.ravel(), 1):
        assert np.array_equal(radii.ravel(), GKLS.standard(label).radii)


def test_octaves_own_optimizers_take_the_handle(script):
    found = script("""
        [f, info] = gkls_function('class', 1, 'number', 54, 'kind', 'D2', 'outside', 'extend');
        x0 = info.x_min + 0.01;
        out = [fminunc(f, x0, optimset('GradObj', 'on')); fminsearch(f, x0, optimset('TolX', 1e-7));
               sqp(x0', {f, info.gradient, info.hessian}, [], [], [-1; -1], [1; 1])'];
    """)
    assert abs(found - GKLS.standard(1, 54).x_min).max() < 1e-3


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("gkls_function('dimm', 3)", "Choose from: dim"),
        ("gkls_function('class', 1, 'dim', 3)", "fixes 'dim'"),
        ("gkls_function('bounds', [1 0])", "lo < hi"),
        ("gkls_function('num_minima', 1e6)", "at most 100000"),
        ("f = gkls_function(); [v, g, h] = f([0 0])", "'D2'"),
        ("f = gkls_function(); f([0 0 0])", "dim = 2"),
    ],
)
def test_the_handle_refuses_bad_input(code, words, script):
    assert words in script(f"try, {code}; catch e, out = e.message; end")


@pytest.mark.parametrize(("bad", "start", "detail"), BAD_CALLS)
def test_both_languages_refuse_with_the_same_text(bad, start, detail, script):
    with pytest.raises(ValueError) as error:
        getattr(matlab_compat, bad[0])(*bad[1])
    message, identifier = script(CATCH, bad[0], *bad[1]).ravel()
    assert message == str(error.value)
    assert identifier.startswith("gkls2matlab:")


@pytest.mark.parametrize(
    ("code", "start"),
    [
        ("gkls2matlab(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)", "Too many input arguments."),
        ("gkls2matlab(2, 5, -1, .8, .4, 0)", "Too few input arguments."),
        ("gkls2matlab2()", "Too few input arguments."),
        ("[a, b] = gkls2matlab(2, 5, -1, .8, .4, 'D_func', 38, [0 0])", "Too many output arguments."),
        ("gkls2matlab(2, 5, -1, .8, .4, 'D_func', 38, [0; 0])", "Wrong target points"),
        ("gkls2matlab(2, 5, -1, .8, .4, 'D_func', 38, [0 1i])", "Wrong target points"),
        ("gkls2matlab(2, 5, -1, .8, .4, {'D_func'}, 38, [0 0])", "Wrong action number"),
        ("gkls2matlab([], [2 5], -1, .8, .4, 'D_func', 38, [0 0])", "Wrong dimension"),
        ("gkls2matlab(2, 5, -1, .8, .4, 'D_func', '&', [0 0])", "Wrong test number"),
    ],
)
def test_a_bad_call_right_after_a_similar_good_one(code, start, script):
    good = "gkls2matlab(2, 5, -1, .8, .4, 'D_func', 38, [0 0]);"
    assert script(f"{good} try, {code}; catch e, out = [e.identifier(1:12), e.message]; end").startswith(
        f"gkls2matlab:{start}"
    )


def test_types_layouts_and_repeated_calls(script):
    script("""
        g = @(varargin) gkls2matlab(2, 5, -1, .8, .4, varargin{:});
        g2 = @(varargin) gkls2matlab2(5, -1, .8, .4, varargin{:});
        x = [1 0; 0 1];
        expected = g(5, 38, x, 2);
        for convert = {@int8, @single, @logical, @sparse}
            assert(g(5, 38, convert{1}(x), 2), expected);
            assert([g(5, 38, convert{1}(x(1, :)), 2); g(5, 38, convert{1}(x(2, :)), 2)], expected, 1e-14);
        end
        assert(gkls2matlab(2.9, int8(5), single(-1), .8, .4, 5.5, uint8(38), x, 2.5), expected);
        assert(size(g(2, 38, zeros(0, 2))), [0 1]);
        assert(size(g2(6, 38, zeros(2, 3, 4), zeros(2, 3, 4), 1, 2)), [2 3 4]);
        assert(size(g2(1, 38, [], [])), [0 0]);
        assert(g(2, 38, [2 0], 'ignored', {}), 1e100);
        for k = 1:2
            assert([g2(5, 38, .6, -.2, 1); g2(5, 38, .6, -.2, 2)], g2(8, 38, .6, -.2));
            assert([g2(5, 38, .6, -.2, int8(1)); g2(5, 38, .6, -.2, int8(2))], g2(8, 38, .6, -.2));
            assert(g2('ND_func', 38, .6, -.2) ~= g2('D2_func', 38, .6, -.2));
            assert(g2(3, 38, .6, -.2) ~= g2(3, 39, .6, -.2));
            assert([size(g2(3, 38, [0 0], [0 0])), size(g2(3, 38, [0; 0], [0; 0]))], [1 2 2 1]);
        end
    """)


@pytest.mark.parametrize("action", ["ND_func", "D_func", "D2_func"])
def test_a_loop_of_one_point_calls_equals_the_batch(action, script):
    script(f"""
        info = gkls2matlab(2, 10, -1, .9, .2, 'info', 7);
        [a, b] = meshgrid(-1.1:.1:1.1);
        x = [a(:), b(:); info(:, 3:4); 1 + 1e-11, 0; NaN, 0; 0, -Inf];
        one_by_one = zeros(rows(x), 2);
        for i = 1:rows(x), one_by_one(i, 1) = gkls2matlab(2, 10, -1, .9, .2, '{action}', 7, x(i, :)); end
        for i = 1:rows(x), one_by_one(i, 2) = gkls2matlab2(10, -1, .9, .2, '{action}', 7, x(i, 1), x(i, 2)); end
        assert(one_by_one, repmat(gkls2matlab(2, 10, -1, .9, .2, '{action}', 7, x), 1, 2));
    """)


def test_the_cache_serves_alternation_and_is_bounded(script):
    generated = script(
        """
        profile clear; profile on;
        for i = 1:30, gkls2matlab2(3, -7, .8, .4, 2, 1 + mod(i, 3), 0, 0); end
        for i = 1:130, gkls2matlab2(2, -7 - i, .8, .4, 0, 1); end
        gkls2matlab2(3, -7, .8, .4, 0, 1);
        profile off; calls = profile('info').FunctionTable;
        out = calls(strcmp({calls.FunctionName}, 'make_function')).NumCalls;
    """.replace("gkls2matlab2(", "gkls_plain('gkls2matlab2', 1, ")
    )  # the cache of the .m code, accelerator or not
    assert generated == 3 + 130 + 1


def test_the_users_state_is_left_alone(script):
    script("""
        state = @() {rand('state'), randn('state'), path(), warning(), lastwarn(), who('global')};
        before = state();
        gkls2matlab(3, 7, -1.5, .8, .4, 'D2_hessian', 11, [0 0 0]);
        gkls_function();
        assert(isequal(state(), before));
    """)


@pytest.mark.parametrize("box", [(0, 1e7), (-1e50, 1e50), (1e9, 1e9 + 1), (0, 1e-6), (-3e20, -1e20)])
def test_any_scale_and_offset_of_the_box_equals_python(box, script, rng):
    f = GKLS(3, 30, bounds=box)
    x = in_basins(f, rng, 200, 0, 1.2).clip(*box)
    code = "[f, info] = gkls_function('dim', 3, 'num_minima', 30, 'bounds', in{1}); out = {info.radii, f(in{2})};"
    radii, values = script(code, np.array([box], float), x).ravel()
    assert np.array_equal(radii.ravel(), f.radii)
    assert abs(values.ravel() - f(x)).max() <= 1e-12 * abs(f(x)).max()
