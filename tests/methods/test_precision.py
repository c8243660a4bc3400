"""Success must be true, however coarsely the objective is computed."""

import numpy as np
import pytest

from gkls2py import InputError, minimize, problems
from gkls2py.methods.registry import METHODS

CURRENT = [name for name, method in METHODS.items() if not method.is_legacy]
LOCAL = [name for name in CURRENT if not METHODS[name].is_global]


def q(x):
    return (x[0] - 3) ** 2 + 2 * (x[1] + 1) ** 2


COARSE = {
    "single": lambda x: np.float32(q(x) + 1000),
    "lifted": lambda x: q(x) + 1e12,
    "rounded": lambda x: round(q(x), 3),
    "scaled single": lambda x: 0.1 * (float(np.float32(q(x) + 1000)) - 1000),
    "flat": lambda x: np.float32(q(x) + 1e10),
}


@pytest.mark.parametrize("method", CURRENT)
def test_no_false_success(method):
    for name, f in COARSE.items():
        result = minimize(problems.Problem(f, bounds=(-5, 5)), [0.3, 0.2], method, maxfev=3000)
        assert not result.success or q(result.x) < 1e-6, name


@pytest.mark.parametrize("method", LOCAL)
def test_the_step_suits_the_precision_and_the_status_names_the_cause(method):
    for name in ("single", "lifted"):
        result = minimize(COARSE[name], [0.3, 0.2], method)
        assert (result.status, "move in steps of" in result.message) == ("imprecise", True)
        assert q(result.x) < 1e-3 or METHODS[method].uses == "values"


@pytest.mark.parametrize("method", ["bfgs", "scipy-l-bfgs-b", "trust-dogleg", "nelder-mead", "hooke-jeeves"])
def test_what_can_be_resolved_still_converges(method):
    for f in (lambda x: q(x) + 1e6, lambda x: (x[0] - 3) ** 2 + 7, lambda x: max(q(x) - 20, 0) ** 2 + 1):
        assert minimize(f, [0.3, 0.2], method, tol=1e-5).success
    assert minimize(COARSE["single"], [0.3, 0.2], method, tol=1e-2).success


def test_args_go_to_the_function_and_its_derivatives():
    def both(x, a):
        return (x[0] - a) ** 2, [2 * (x[0] - a)]

    assert minimize(both, [0], args=(3,), jac=True).x == pytest.approx([3])
    assert minimize(lambda x, a: both(x, a)[0], [0], "newton", args=3, hess=lambda x, a: [[2]]).x == pytest.approx([3])
    with pytest.raises(InputError, match="Leave args out"):
        minimize(problems.get("banana"), args=(1,))
