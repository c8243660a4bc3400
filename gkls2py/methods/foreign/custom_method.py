"""A user's function that follows SciPy's contract for `method=`."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.optimize

from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.foreign.foreign_run import ForeignRun
from gkls2py.methods.status import Status


def custom(method: Callable[..., Any], run: Run) -> Status:
    """A user's function that follows SciPy's contract for `method=`."""
    foreign = ForeignRun(run)
    shared: dict[str, Any] = {
        "args": (),
        "hessp": None,
        "bounds": None,
        "constraints": (),
        "callback": foreign.callback,
    }

    def optimize() -> Any:
        result = method(
            lambda x: run.objective.value(np.array(x, dtype=float)),
            run.point.x.copy(),
            jac=lambda x: run.objective.gradient(np.array(x, dtype=float)),
            hess=lambda x: run.objective.hessian(np.array(x, dtype=float)),
            tol=run.tol,
            maxiter=foreign.maxiter,
            **shared,
        )
        if isinstance(result, dict):
            return scipy.optimize.OptimizeResult(result)
        return scipy.optimize.OptimizeResult(x=run.point.x if result is None else result)

    return foreign.finish(optimize)


def from_custom_method(function: Callable[..., Any]) -> Method:
    name = getattr(function, "__name__", "custom")
    return Method(name=name, summary="Your own method.", solve=partial(custom, function), maxiter=10_000)
