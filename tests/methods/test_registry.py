"""Every method on every problem."""

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess
from support import Tally

from gkls2py import GKLS, minimize, problems
from gkls2py.methods.registry import FAMILIES, METHODS
from gkls2py.methods.status import Status
from gkls2py.problems.catalogue import DEFINITIONS
from gkls2py.problems.problem import search_box

PLAIN = [method.name for method in FAMILIES["Local methods"]]
GLOBAL = [name for name, method in METHODS.items() if method.is_global]
LOCAL = [name for name, method in METHODS.items() if not method.is_global]
# These can need tens of thousands of iterations, more than a test can afford.
SLOW = {(m, p) for m in ("steepest-descent", "trust-cauchy", "rprop") for p in ("banana", "rosenbrock")}
SLOW.add(("rprop", "nazareth"))


def get(name):
    return problems.get(name, 4 if DEFINITIONS[name].is_scalable or DEFINITIONS[name].is_generated else 2)


@pytest.mark.parametrize("name", problems.names())
@pytest.mark.parametrize("method", PLAIN)
def test_the_defaults_converge(method, name):
    p = get(name)
    slow = (method, name) in SLOW
    result = minimize(p, method=method, maxiter=3000 if slow else None)
    assert result.status == "converged" or (slow and result.status == "maxiter")
    if result.success:
        assert np.linalg.norm(p.gradient(result.x)) <= (1e-2 if METHODS[method].uses == "values" else 1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_improves_on_every_problem(method):
    for p in (*map(get, problems.names()), problems.formula("cosh(x-1)+y^2"), problems.get("gkls", kind="ND")):
        result = minimize(p, method=method, maxiter=30, maxfev=1500)
        assert result.fun == pytest.approx(p(result.x))
        if METHODS[method].is_global:  # It ignores the start, which may be a good point, so it must beat a usual one.
            sample = np.random.default_rng(0).uniform(*search_box(p.bounds, p.dim).T, (100, p.dim))
            assert result.fun < np.quantile(p(sample), 0.1) and result.nfev > 10, p
        elif result.status != "not positive definite":
            assert result.fun < p(p.x0), p
        assert result.status in list(Status)
        assert result.nit <= 30


@pytest.mark.parametrize("method", GLOBAL)
def test_a_global_method_finds_the_global_minimum(method):
    """A local method ends in another minimum."""
    p = problems.formula(
        "(x^2 + y^2) / 8 - exp(-2 * ((x - 1.2)^2 + (y + 1)^2)) * 1.3 + (2 - cos(4*x) - cos(4*y)) / 20", 2, (-2, 2)
    )
    mesh = np.stack(np.meshgrid(*[np.linspace(-2, 2, 401)] * 2), axis=-1)
    assert minimize(p, method="bfgs").fun > -0.1
    assert minimize(p, method=method, maxfev=5000).fun <= p(mesh).min() + 1e-3


@pytest.mark.parametrize("method", METHODS)
def test_the_declaration_is_whole_and_true(method):
    declared = METHODS[method]
    assert declared.summary and declared.citation
    assert all(option.meaning and option.check(option.default) == option.default for option in declared.options)
    first, other = (minimize(get("banana"), method=method, maxiter=3, seed=seed) for seed in (1, 2))
    assert ((first.fun, first.nfev) != (other.fun, other.nfev)) == declared.stochastic
    assert (first.njev > 0, first.nhev > 0) == (declared.uses != "values", declared.uses == "Hessian")


@pytest.mark.parametrize("given", [0, 1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_counts_equal_an_independent_tally(method, given):
    f, g, h = Tally(rosen), Tally(rosen_der), Tally(rosen_hess)
    p = problems.Problem(f, *(g, h)[:given], bounds=(-2, 2))
    result = minimize(p, [-1.2, 1], method, maxiter=8, maxfev=900)
    assert (result.nfev, result.njev, result.nhev) == (f.calls, g.calls, h.calls)
    assert 0 < result.nfev <= 900


@pytest.mark.parametrize("method", METHODS)
def test_nan_is_never_a_success(method):
    result = minimize(problems.Problem(lambda x: np.nan, bounds=(0, 1)), [0.5, 0.5], method, maxiter=3, maxfev=20_000)
    assert not result.success
    assert result.status in ("not finite", "maxeval")


@pytest.mark.parametrize("method", LOCAL)
def test_an_unbounded_function_is_never_a_success(method):
    result = minimize(problems.formula("x + y"), [0.5, 0.3], method, maxiter=None if method in PLAIN else 60)
    assert not result.success
    assert result.fun <= 0.8
    assert result.status == "unbounded" or method not in PLAIN


@pytest.mark.parametrize("method", PLAIN)
def test_a_singular_hessian_and_a_start_at_the_minimizer(method):
    assert minimize(problems.formula("(x-1)^2", 2), method=method).x[0] == pytest.approx(1, abs=1e-6)
    result = minimize(get("banana"), [1, 1], method)
    assert (result.status, result.fun, result.x.tolist()) == ("converged", 0, [1, 1])


@pytest.mark.parametrize("method", PLAIN)
def test_a_ridge_is_no_success_unless_it_is_followed(method):
    p = problems.formula("abs(x-1.3) + 2*abs(y-x+.1)")
    result = minimize(p, method=method, maxiter=2000, maxfev=4000)
    assert result.fun < p(p.x0) or result.status == "not positive definite"  # It must at least reach the ridge.
    assert not result.success or result.fun < 1e-3


@pytest.mark.parametrize("method", PLAIN)
def test_the_wall_around_a_gkls_box(method):
    f = GKLS.standard(1, 8, "D2")
    assert minimize(f, [0.999, -0.999], method).success
    assert minimize(f, [3, 3], method).status == "not finite"


@pytest.mark.parametrize("method", METHODS)
def test_ctrl_c_keeps_the_best_point(method):
    seen = []

    def f(x):
        if len(seen) == 25:
            seen.append(np.inf)
            raise KeyboardInterrupt
        seen.append(rosen(x))
        return seen[-1]

    result = minimize(problems.Problem(f, bounds=(-2, 2)), [-1.2, 1], method)
    assert (result.status, result.fun) == ("interrupted", min(seen))
    assert rosen(result.x) == result.fun
