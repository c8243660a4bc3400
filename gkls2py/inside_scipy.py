"""Our methods, as scipy.optimize.minimize can run them."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from gkls2py.methods.registry import find
from gkls2py.methods.status import Status
from gkls2py.minimization import minimize
from gkls2py.problems.catalogue import with_arguments

_SHARED = ("check", "tol", "maxiter", "maxfev", "maxtime", "path", "callback", "seed")


class _CustomMethod:
    """A callable that follows SciPy's contract for `method=`. It holds only a name, so that it can be pickled."""

    def __init__(self, name: str) -> None:
        self.__name__ = find(name).name

    def __call__(self, fun: Any, x0: Any, args: Any = (), **given: Any) -> OptimizeResult:
        method = find(self.__name__)

        def bound(function: Any) -> Any:
            return with_arguments(function, args) if callable(function) else None

        hess = bound(given.get("hess"))
        if hess is None and (product := given.get("hessp")):
            hess = lambda x: np.array([product(x, unit, *args) for unit in np.eye(len(x))])  # noqa: E731
        handled = ["bounds"] if method.keeps_to_bounds else []
        for name in ("bounds", "constraints"):
            if given.get(name) is not None and np.size(given[name]) and name not in handled:
                warnings.warn(f"Method {method.name} cannot handle {name}.", RuntimeWarning, stacklevel=3)
        given.setdefault("tol", given.get("gtol"))
        options = {name: given[name] for name in (*_SHARED, *handled, *method.defaults) if name in given}
        result = minimize(bound(fun), x0, method, jac=bound(given.get("jac")), hess=hess, **options)
        result.reason, result.status = result.status, Status(result.status).code  # type: ignore[call-arg]
        return result


def scipy_method(name: str) -> Callable[..., OptimizeResult]:
    """Return one of our methods as a value for SciPy's `method=`.

    As SciPy's callers expect, the result's `status` is then a number. Its name is in `reason`.
    """
    return _CustomMethod(name)
