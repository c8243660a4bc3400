import numpy as np
import pytest
import scipy.io
from scipy.optimize import rosen
from support import ROOT, assert_trace, require_octave, require_program, run, traces

from matlab_compat import optim

OPTIM = f"addpath('{ROOT}/octave/optim'); restore = onCleanup(@() rmpath('{ROOT}/octave/optim'));\n"
FUNCTIONS = {
    "test1": ("'test1'", optim.test1),
    "rosenbrock": ("@(x) 100 * (x(2) - x(1) ^ 2) ^ 2 + (1 - x(1)) ^ 2", rosen),
    "quartic": ("@(x) sum(x .^ 4 - x .^ 2)", lambda x: sum(x**4 - x**2)),
    "trough": ("@(x) (x(1) - 1) ^ 2", lambda x: (x[0] - 1) ** 2),
    "slope": ("@(x) x(1)", lambda x: x[0]),
    "wall": ("@(x) test1(x) + 0 / (x(1) <= 10.1)", lambda x: np.nan if x[0] > 10.1 else optim.test1(x)),
}


def in_octave(script, method, function, start, err):
    call = f"[value, x, ~, out] = {method.replace('hj', 'hooke_jeeves')}(fun, in{{1}}, in{{2}});"
    if method == "nm":
        call = "[x, value, ~, ~, out] = nm(fun, in{1}, [], [], in{2});"
    lines = f"fun = {FUNCTIONS[function][0]}; {call} out.value = value; assert(size(x), size(in{{1}}));"
    return script(OPTIM + lines, np.array(start, dtype=float), err)


@pytest.mark.parametrize("trace", traces("optim"))
def test_the_reference_traces(trace, script):
    start = np.reshape(trace["start"], (1, 2) if trace["start_shape"] == "row" else (2, 1))
    out = in_octave(script, trace["method"], trace["function"], start, trace["err"])
    found = {"status": out["status"], "iterations": out["iter"], "F": out["nfev"], "returned_value": out["value"]}
    assert_trace(trace["expected"], 1e-6, np.atleast_2d(out["path"]), **found)


@pytest.mark.parametrize("method", ["sd", "gc", "nr", "nm", "hj"])
@pytest.mark.parametrize(
    ("function", "start"), [("test1", [7, -4]), ("quartic", [0.1, 0.2, 0.35]), ("trough", [5, 5]), ("wall", [10, 10])]
)
def test_whole_paths_are_pythons(method, function, start, script):
    out, fun = in_octave(script, method, function, start, 1e-3), FUNCTIONS[function][1]
    python = optim.nm(fun, start) if method == "nm" else getattr(optim, method)(fun, start, 1e-3)
    assert (out["status"], out["iter"], out["nfev"]) == (python.status, python.iter, python.nfev)
    np.testing.assert_allclose(out["path"], python.path, atol=1e-7)


def test_a_slope_is_unbounded(script):
    assert in_octave(script, "sd", "slope", [0, 0], 1e-3)["status"] == "unbounded"


def test_the_helpers_are_pythons(script, rng):
    x, y = rng.uniform(-1, 1, (2, 30))
    lines = """[a, b, c] = ini_brac('test1', [0 0], [-1 0], 1e-3); [new, old, x] = ch(@test1, [0 0], [1 .5]);
        out = {gradient('test1', [0 0], 1e-3), gradient(@test1, [0; 0], 1e-3), ...
               hessian('test1', [0 0], 1e-3), [a b c], ...
               gss('test1', [0 0], [-1 0], 0, 4, 1e-3), opt_1_s('test1', [0 0], [-1 0], 1e-3), [new old x], ...
               lsfit(in{1}, in{2}, exp(in{1} + 2 * in{2}), 3, 1)};"""
    line = ("test1", [0, 0], [-1, 0])
    expected = [
        optim.gradient("test1", [[0, 0]], 1e-3),
        optim.gradient("test1", [[0], [0]], 1e-3),
        optim.hessian("test1", [0, 0], 1e-3),
        [optim.ini_brac(*line, 1e-3)],
        optim.gss(*line, 0, 4, 1e-3),
        optim.opt_1_s(*line, 1e-3),
        [np.hstack(optim.ch("test1", [0, 0], [1, 0.5]))],
        optim.lsfit(x, y, np.exp(x + 2 * y), 3, 1),
    ]
    for found, wanted in zip(np.ravel(script(OPTIM + lines, x, y)), expected, strict=True):
        np.testing.assert_allclose(found, wanted, atol=1e-8, strict=np.ndim(wanted) > 0)


def plain(lines, *prefix, **options):
    return run(
        *prefix, require_octave(), "--norc", "--quiet", "--path", ROOT / "octave/optim", "--eval", lines, **options
    )


def test_what_is_printed_and_saved(tmp_path):
    lines = "sd('test1', [10 10], 1e-5, -10:10, -10:10); fun = 'test1'; v_x = [0 0]; hj; assert(solution < 1e-5);"
    out = plain(
        f"{lines} [x, fmax] = nm('test1', [10 10], [], [], [], 'best'); printf('%.17g', fmax)", cwd=tmp_path
    ).stdout
    assert all(
        text in out for text in ("iter = 21", "n_x = [-2.99999", "f(x0) = 6.5700e+02", "expand", "small simplex")
    )
    assert scipy.io.loadmat(tmp_path / "best.mat")["fmax"] == float(out.split()[-1])


@pytest.mark.extended
def test_with_a_display_it_draws_the_mesh_and_the_path():
    lines = """graphics_toolkit('gnuplot'); [~, x, ~, details] = gc('test1', [10 10], 1e-3, -10:10, -10:10);
        assert(numel(findobj('Type', 'surface')), 1);
        assert(get(findobj('Marker', 'o'), 'XData'), details.path(:, 1)');
        assert(get(findobj('Marker', '*'), 'YData'), x(2));"""
    require_program("gnuplot")
    plain(lines, require_program("xvfb-run"), "--auto-servernum")
