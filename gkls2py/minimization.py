"""The function `minimize`, which takes any problem and any method, the user's own included."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run, Watcher
from gkls2py.methods.running import report, solve
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.catalogue import as_problem
from gkls2py.user_code.loading import as_method


def minimize(
    problem: Callable[..., object],
    x0: ArrayLike | None = None,
    method: str | Method | Callable[..., object] = "bfgs",
    *,
    args: object = (),
    jac: Callable[..., ArrayLike] | bool | None = None,
    hess: Callable[..., ArrayLike] | None = None,
    tol: float | None = None,
    maxiter: float | None = None,
    callback: Callable[..., Any] | None = None,
    path: bool | None = None,
    **options: Any,
) -> OptimizeResult:
    """Minimize a Problem, a GKLS function or a plain function of a vector.

    Args:
        x0: the start; by default the problem's own. A Python function gets flat points. With a 2-D start, up to three
            uncounted calls try whether it is written for that shape, and a warning says so.
        method: a name (`gkls2py methods` lists them), your own `solve(f, bounds)`, a function that follows SciPy's
            contract for a custom method, or `gkls2py.octave.algorithm(file)` for a .m file. An installed solver is
            "package.module:function".
        args: further arguments for a plain function and its derivatives, after the point.
        jac, hess: a plain function's derivatives; `jac=True` if it returns (value, gradient).
        tol: the bound on the gradient's norm or, for methods without derivatives, on the step.
        callback: called after each iteration with the point or, if its parameter is named `intermediate_result`,
            with an OptimizeResult. Raising StopIteration ends the run.
        path: whether to keep the iterates; by default they are kept while they are few and short.
        options: `maxfev`, `maxtime` (seconds), `bounds`, `seed`, and the method's own. `check=False` leaves out
            the search for lower points nearby, with which a success is checked.

    Returns:
        An OptimizeResult with `x`, `fun`, `success`, `status` (a name, such as "converged"), `message`, `nit`,
        `nfev`, `njev`, `nhev`, `seconds` and `method`; and `jac`, `path` and `operations` where they are known.
        `check_nfev` and `check_njev` are the check's part of `nfev` and `njev`.

    >>> minimize(lambda x: (x[0] - 3) ** 2 + (x[1] + 1) ** 2, [0, 0]).x.round(6)
    array([ 3., -1.])
    """
    chosen = as_method(method)
    watch = _watcher(callback) if callback else None
    subject = as_problem(problem, jac, hess, args)
    run = solve(subject, x0, chosen, {"tol": tol, "maxiter": maxiter, **options}, keep_path=path, watch=watch)
    return report(run, chosen)


def _watcher(callback: Callable[..., Any]) -> Watcher:
    """Return a watcher that calls a user's callback after each iteration, in the way that SciPy does."""
    wants_result = False
    with suppress(ValueError):  # Some built-in functions have no signature.
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}

    def watch(run: Run) -> None:
        if run.k == 0:
            return
        x = run.point.x.copy()
        try:
            if wants_result:
                callback(intermediate_result=OptimizeResult(x=x, fun=run.point.f, nit=run.k))
            else:
                callback(x)
        except StopIteration:
            raise Stop(Status.CALLBACK) from None

    return watch
