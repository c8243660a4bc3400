"""The local methods of scipy.optimize.minimize. A success is checked before it is passed on."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np
import scipy.optimize

from gkls2py.methods import citations
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.foreign_run import ForeignRun
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status

NAMES_OF_OUR_OWN = ("bfgs", "nelder-mead")  # Without the prefix scipy-, these name our own methods.


def _solve(run: Run, name: str, uses: str, settings: Callable[[float], dict]) -> Status:
    """Run one of SciPy's methods. If it uses the gradient, that decides on success, and not the method's own claim."""
    foreign = ForeignRun(run)
    bounds = run.box
    if not math.isfinite(run.point.f) or (uses != "values" and not np.isfinite(run.point.g).all()):
        return Status.NOT_FINITE
    optimize = partial(
        scipy.optimize.minimize,
        foreign.value,
        foreign.start,
        method=name,
        jac=foreign.gradient if uses != "values" else None,
        hess=foreign.hessian if uses == "Hessian" else None,
        bounds=foreign.box,
        callback=lambda x, *_: foreign.callback(x),
        options={"maxiter": foreign.maxiter, **settings(run.tol)},
    )

    def verify(point: Point, claimed: bool) -> bool:
        if uses == "values":
            return claimed
        # On a bound, only the projected gradient has to vanish.
        projected = point.g if bounds is None else np.clip(-point.g, *(bounds.T - point.x))
        return bool(abs(projected).max() <= run.tol)

    try:
        return foreign.finish(optimize, verify)
    except (ValueError, ArithmeticError, UnboundLocalError) as error:  # The last is trust-exact's way to overflow.
        if foreign.passed_on(error):
            raise
        run.note = f"SciPy's {name} broke down: {error}"
        return Status.STALLED


def _method(
    name: str,
    summary: str,
    *,
    uses: Literal["values", "gradient", "Hessian"],
    settings: Callable[[float], dict],
    matrices: int = 0,
    takes_bounds: bool = False,
) -> Method:
    """Declare one of SciPy's methods. `settings` turns our tolerance into its options."""
    return Method(
        name=f"scipy-{name.lower()}",
        summary=f"SciPy's {name}: {summary}.",
        citation=citations.SCIPY,
        aliases=() if name.lower() in NAMES_OF_OUR_OWN else (name.lower(),),
        solve=partial(_solve, name=name, uses=uses, settings=settings),
        uses=uses,
        takes_bounds=takes_bounds,
        matrices=matrices,
        maxiter=20_000,
    )


METHODS = [
    _method("BFGS", "quasi-Newton", uses="gradient", matrices=6, settings=lambda tol: {"gtol": tol}),
    _method("CG", "conjugate gradients", uses="gradient", settings=lambda tol: {"gtol": tol}),
    _method(
        "L-BFGS-B",
        "quasi-Newton in little memory, with bounds",
        uses="gradient",
        takes_bounds=True,
        settings=lambda tol: {"gtol": tol, "ftol": 0, "maxfun": 10**9},
    ),
    _method(
        "SLSQP",
        "quadratic programs, with bounds",
        uses="gradient",
        matrices=10,
        takes_bounds=True,
        settings=lambda tol: {"ftol": tol * tol / 1e4},
    ),
    _method("Newton-CG", "inexact Newton steps", uses="Hessian", matrices=3, settings=lambda tol: {"xtol": tol * tol}),
    _method(
        "trust-ncg", "a trust region with inexact steps", uses="Hessian", matrices=3, settings=lambda tol: {"gtol": tol}
    ),
    _method(
        "trust-exact", "a trust region with exact steps", uses="Hessian", matrices=6, settings=lambda tol: {"gtol": tol}
    ),
    _method(
        "Nelder-Mead",
        "an adaptive simplex, with bounds",
        uses="values",
        matrices=4,
        takes_bounds=True,
        settings=lambda tol: {"xatol": tol, "fatol": tol, "adaptive": True},
    ),
    _method(
        "Powell",
        "searches along conjugate directions",
        uses="values",
        matrices=2,
        settings=lambda tol: {"xtol": tol, "ftol": tol * tol},
    ),
    _method(
        "COBYQA",
        "quadratic models from values, with bounds",
        uses="values",
        matrices=20,
        takes_bounds=True,
        settings=lambda tol: {"final_tr_radius": min(tol, 1.0), "maxfev": 10**6},
    ),
]
