import pickle
import tracemalloc

import numpy as np
import pytest
import scipy.optimize
from scipy.optimize import rosen, rosen_der

from gkls2py import GKLS, InputError, minimize, problems, scipy_method
from gkls2py.validation import iterations

BANANA = problems.get("banana")


@pytest.mark.parametrize(
    "row", [r for r in iterations.rows() if r.agreement == "exact"], ids=lambda r: r.table + r.label
)
def test_the_exact_rows_of_the_printed_tables(row):
    assert row.compute() == row.printed


def test_the_ranking_gives_the_printed_order():
    assert sum(row.agreement == "exact" for row in iterations.rows()) == 95
    findings = iterations.scores_group().findings
    assert {finding.verdict for finding in findings} == {"equal", "close"}
    computed = {finding.cells[0]: float(finding.cells[2]) for finding in findings}
    assert computed == pytest.approx(iterations.PRINTED_SCORES, abs=0.055)


@pytest.mark.parametrize("options", [{}, {"restart": 5}, {"scaling": True, "restart": "n"}])
@pytest.mark.parametrize("search", ["armijo", "cubic", "quadratic", "golden"])
@pytest.mark.parametrize("method", ["sd", "fr", "pr", "dfp", "self-scaling-dfp", "bfgs", "newton", "lm"])
def test_any_direction_with_any_search(method, search, options):
    assert minimize(problems.get("dixon_price", 6), method=method, line_search=search, **options).success


@pytest.mark.parametrize("search", ["cubic", "quadratic", "golden"])
@pytest.mark.parametrize("method", ["sd", "fr", "pr", "dfp", "bfgs"])
def test_repaired_scaling_uses_the_problems_own_diagonal_with_restarts(method, search):
    p = problems.formula("x^2 + 100*y^2 + 10000*z^2 - 7")  # negative values, which the first step once needed positive
    result = minimize(p, [1, 1, 1], f"large-scale-{method}", scaling=True, restart=2, line_search=search)
    assert result.nit <= 3
    assert result.fun == pytest.approx(-7)


def test_repaired_line_search_failures():
    exhausted = minimize(BANANA, method="large-scale-pr", max_trials=2, maxiter=20)
    assert exhausted.fun == BANANA(exhausted.x) < BANANA(BANANA.x0)
    walled = minimize(problems.formula("x^2 + (y-2)^2 - log(x)"), [5, 9], "large-scale-bfgs")
    assert walled.x == pytest.approx([0.5**0.5, 2], abs=1e-2)


def test_rprop_moves_and_backtracks():
    p = problems.formula("(x-0.2)^2")
    assert minimize(p, method="large-scale-rprop", maxiter=3).path.ravel() == pytest.approx([0, 0.12, 0.264, 0.192])
    undone = minimize(p, method="large-scale-rprop", maxiter=4, backtracking=True)
    assert undone.path.ravel() == pytest.approx([0, 0.12, 0.264, 0.12, 0.192])


@pytest.mark.parametrize("method", ["rprop", "polak-ribiere", "large-scale-sd", "large-scale-fr"])
def test_memory_is_linear(method):
    p = problems.get("broyden", 100_000)
    tracemalloc.start()
    result = minimize(p, method=method, maxiter=40)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "path" not in result
    assert peak < 25 * p.x0.nbytes


def test_paths_callbacks_and_limits():
    points, values = [], []
    result = minimize(BANANA, callback=points.append)
    assert np.array_equal(result.path, [BANANA.x0, *points])
    minimize(BANANA, callback=lambda intermediate_result: values.append(intermediate_result.fun))
    assert values == pytest.approx(BANANA(result.path[1:]))
    assert "path" not in minimize(BANANA, path=False)
    assert set(minimize(BANANA, method="Nelder_Mead").operations) >= {"start", "reflect", "expand", "contract"}
    assert minimize(BANANA, maxtime=0).status == "maxtime"
    assert (minimize(BANANA, maxfev=7).status, minimize(BANANA, maxfev=7).nfev) == ("maxeval", 7)


def test_a_tolerance_below_rounding_is_a_stall():
    assert minimize(problems.get("trigonometric", 30), tol=1e-30).status == "stalled"
    assert minimize(lambda x: 1e18 + x @ x, [1, 2]).status == "imprecise"


def test_a_function_that_spoils_its_argument_or_returns_both():
    def spoiling(x):
        both = rosen(x), rosen_der(x)
        x[:] = 0
        return both

    assert minimize(spoiling, [-1.2, 1], "Polak-Ribière", jac=True).x == pytest.approx([1, 1], abs=1e-5)


def test_global_methods_find_the_global_minimum_and_repeat():
    f = GKLS.standard(1, 54)
    assert minimize(f, method="direct", maxfev=2000).x == pytest.approx(f.x_min, abs=1e-2)
    first, same, other = (minimize(f, method="differential-evolution", seed=s, maxiter=3).fun for s in (1, 1, 2))
    assert first == same != other


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"method": "bfsg"}, "Did you mean 'bfgs'"),
        ({"restrat": 3}, "Did you mean 'restart'"),
        ({"sigma": 2}, "0 < sigma < 1"),
        ({"x0": [1, 2, 3]}, "vector of 2"),
        ({"x0": [1, np.nan]}, "finite"),
        ({"tol": -1}, "at least 0"),
        ({"bounds": (0, 1)}, "cannot keep to bounds"),
        ({"problem": rosen}, "Give x0"),
        ({"problem": rosen, "x0": [0, 0], "method": "direct"}, "finite bounds"),
        ({"problem": problems.get("broyden", 500_000)}, "Use polak-ribiere or rprop"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(InputError, match=words):
        minimize(**{"problem": BANANA, **arguments})


@pytest.mark.parametrize("name", ["rprop", "bfgs", "damped-newton", "nelder-mead"])
def test_scipys_contract(name):
    def f(x, a):
        return (x[0] - a) ** 2 + 2 * (x[1] + a) ** 2

    def stop(intermediate_result):
        raise StopIteration

    method = pickle.loads(pickle.dumps(scipy_method(name)))
    for jac in (None, "2-point", lambda x, a: [2 * (x[0] - a), 4 * (x[1] + a)]):
        result = scipy.optimize.minimize(f, [0, 0], (3,), method, jac, tol=1e-7, options={"disp": False, "new": 1})
        assert (result.status, result.success, result.reason) == (0, True, "converged")
        assert result.x == pytest.approx([3, -3], abs=1e-5)
    assert scipy.optimize.minimize(f, [0, 0], (3,), method, callback=stop).status == 99
    with pytest.warns(RuntimeWarning, match="cannot handle bounds"):
        assert scipy.optimize.minimize(rosen, [0, 0], (), method, bounds=[(0, 1)] * 2, options={"maxiter": 2}).nit == 2
