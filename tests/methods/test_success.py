"""A seeded battery in which no run may succeed falsely, and the inputs that once did."""

import math

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

from gkls2py import minimize, problems
from gkls2py.methods.registry import METHODS

CURRENT = [name for name, method in METHODS.items() if not method.is_legacy]
LOCAL = [name for name in CURRENT if not METHODS[name].is_global]
BOUNDED = [name for name in CURRENT if METHODS[name].keeps_to_bounds]
TIMES, HEIGHTS = np.arange(11.0, 16), np.array([23, 24, 27, 29, 31])

# Each has the least value 0 and no other local minimum.
SMOOTH = {
    "bowl": (lambda u: (u[0] - 1) ** 2 + 3 * (u[1] + 0.5) ** 2 + (u[0] - 1) * (u[1] + 0.5), [-1.0, 1.0]),
    "valley": (rosen, [-1.2, 1.0]),
    "wells": (lambda u: ((u * u - 1) ** 2).sum(), [0.0, 0.0]),  # It starts at the maximum.
    "peak": (lambda u: 1 - math.exp(-((u[0] - 1) ** 2) - (u[1] - u[2]) ** 2 - u[2] ** 2), [0.5, 0.3, -0.2]),
}
KINKED = {
    "ridge": (lambda u: 10 * abs(u[0] - u[1]) + abs(u[0] + u[1] - 2), [0.0, 0.0]),
    "line fit": (lambda u: abs(u[0] + u[1] * TIMES - HEIGHTS).sum() - 1, [0.0, 0.0]),
    "largest": (lambda u: abs(u - [1, -1, 0.5]).max(), [0.0, 0.0, 0.0]),
}


def in_other_units(f, start, rng):
    """Return the function shifted and scaled in every variable and in value, its start, and the way back."""
    scales = 10.0 ** rng.integers(-8, 9, len(start))
    shifts = scales * rng.choice([0, 1e3, -1e6], len(start))
    factor = 10.0 ** rng.integers(-10, 11)

    def back(x):
        return (x - shifts) / scales

    return lambda x: factor * f(back(x)), shifts + scales * start, back


def check_battery(method, seeds):
    for name, (f, start) in (SMOOTH | KINKED).items():
        for seed in seeds:
            scaled, x0, back = in_other_units(f, start, np.random.default_rng([seed, len(name)]))
            limit = 150 if method == "scipy-cobyqa" else 3000  # COBYQA takes milliseconds for each call.
            result = minimize(scaled, x0, method, maxfev=limit, path=False)
            assert not result.success or f(back(result.x)) < 1e-3, (name, seed)
            assert result.nfev <= limit


@pytest.mark.parametrize("method", LOCAL)
def test_no_run_succeeds_falsely_in_any_units(method):
    check_battery(method, [0])


@pytest.mark.extended
@pytest.mark.parametrize("method", LOCAL)
def test_no_run_succeeds_falsely_in_further_units(method):
    check_battery(method, range(1, 4))


@pytest.mark.parametrize("method", LOCAL)
def test_plain_functions_are_still_solved(method):
    for name in ("bowl", "wells", "peak"):
        f, start = SMOOTH[name]
        result = minimize(f, start, method)
        assert result.success and result.fun < 1e-8, name


@pytest.mark.parametrize(
    ("f", "start", "method", "least"),
    [
        (problems.formula("(x/2e9-1)^2+(y-0.3)^2"), [1e9, 1], "nelder-mead", 0),
        (problems.formula("(x/2e9-1)^2+(y-0.3)^2"), [1e9, 1], "bfgs", 0),
        (problems.formula("(x/1e7-1)^2+100*(z-y^2)^2+(1-y)^2"), [1e7, -1.2, 1], "nelder-mead", 0),
        (problems.formula("(x^2-1)^2+(y^2-1)^2"), [0, 0], "trust-dogleg", 0),
        (lambda x: -np.exp(-(((x[0] - 5e-7) / 1e-7) ** 2)), [4e-7], "bfgs", -1),
        (lambda x: rosen(x - 1e6), [1e6 - 1.2, 1e6 + 1], "bfgs", 0),
        (*KINKED["ridge"], "nelder-mead", 0),
        (*KINKED["line fit"], "hooke-jeeves", 0),
    ],
)
def test_the_method_goes_on_from_a_lower_point(f, start, method, least):
    assert minimize(f, start, method).fun == pytest.approx(least, abs=1e-5)


def test_with_a_gradient_the_check_costs_a_few_calls_and_they_count():
    from gkls2py.methods.running import solve

    for n in (2, 50, 5000):
        calls = []
        problem = problems.Problem(
            lambda x, calls=calls: calls.append(0) or (x - 1) @ (x - 1), jac=lambda x: 2 * (x - 1)
        )
        plain = solve(problem, np.zeros(n), METHODS["polak-ribiere"], {}, check_success=False).objective
        calls.clear()
        result = minimize(problem, np.zeros(n), "polak-ribiere")
        assert result.success and result.nfev == len(calls)
        assert 0 < result.nfev + result.njev - plain.trials <= 50
        cut_off = minimize(problem, np.zeros(n), "polak-ribiere", maxfev=plain.nfev + 1)
        assert (cut_off.status, cut_off.nfev) == ("maxeval", plain.nfev + 1)


@pytest.mark.parametrize("method", BOUNDED)
def test_no_call_leaves_the_bounds_and_equal_bounds_fix_a_variable(method):
    def f(x):
        assert 0 <= x[0] <= 1 and x[1] == 2 and -2 <= x[2] <= 2
        return math.sqrt(x[0]) ** 3 + x[0] + x[1] + (x[2] - 1) ** 2

    result = minimize(f, [-3, 0, 0], method, bounds=[(0, 1), (2, 2), (-2, 2)], maxfev=600)
    assert result.fun == pytest.approx(2, abs=0.02)
    assert minimize(f, [0, 0, 0], method, bounds=[(1, 1), (2, 2), (0, 0)], maxfev=600).x.tolist() == [1, 2, 0]


def test_a_start_on_a_bound_moves_inwards():
    result = minimize(lambda x: (abs(x[0]) - 0.5) ** 2, [0], "scipy-l-bfgs-b", bounds=[(0, 1)])
    assert result.success and result.x == pytest.approx([0.5])


@pytest.mark.parametrize("method", [name for name in LOCAL if name.startswith("scipy-")])
def test_overflow_gives_a_status(method):
    for factor in (1e20, 1e200):
        f, jac = lambda x, k=factor: k * rosen(x), lambda x, k=factor: k * rosen_der(x)
        for result in (minimize(f, [-1.2, 1], method, maxfev=200), minimize(f, [-1.2, 1], method, jac=jac, maxfev=200)):
            assert not result.success or rosen(result.x) < 1e-3
    assert minimize(rosen, [-1.2, 1], method, tol=1e200, maxfev=200).status


@pytest.mark.extended
@pytest.mark.parametrize("method", ["bfgs", "polak-ribiere", "scipy-l-bfgs-b", "trust-dogleg"])
def test_no_run_succeeds_falsely_with_a_given_gradient_in_many_variables(method):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        scales = 10.0 ** rng.integers(-2, 11, 8) if seed % 2 else np.where(rng.random(8) < 0.3, 2e9, 1.0)
        coupling = np.eye(8) + np.diag(np.full(7, 0.45), 1)

        def both(x, scales=scales, coupling=coupling):
            residuals = coupling @ (x / scales - 1)
            return residuals @ residuals, 2 * residuals @ coupling / scales

        result = minimize(both, scales / 2, method, jac=True, maxiter=300)
        assert not result.success or result.fun < 1e-3, seed
