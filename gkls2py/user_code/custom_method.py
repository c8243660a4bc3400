"""This module runs a user's function that follows SciPy's contract for `method=`."""

from collections.abc import Callable
from typing import Any

import scipy.optimize

from gkls2py.methods.driver import Run
from gkls2py.methods.foreign_run import ForeignRun
from gkls2py.methods.status import Status
from gkls2py.user_code.function_method import CUSTOM_KEYWORDS
from gkls2py.user_code.user_run import shared


def solve(function: Callable[..., Any], run: Run, /, **options: Any) -> Status:
    """Call the function with SciPy's keywords, and return the status. It may return a result, a point or nothing."""
    foreign = ForeignRun(run)
    bounds = None if run.box is None else [(low, high) for low, high in run.box.tolist()]

    def optimize() -> Any:
        with shared(run, run.objective.quantity) as f:
            given = ((), f.gradient, f.hessian, None, bounds, (), foreign.callback, run.tol, foreign.maxiter)
            result = function(f, run.point.x.copy(), **dict(zip(CUSTOM_KEYWORDS, given, strict=True)), **options)
        if isinstance(result, dict):
            return scipy.optimize.OptimizeResult({"x": run.point.x, **result})
        return scipy.optimize.OptimizeResult(x=run.point.x if result is None else result)

    return foreign.finish(optimize)
