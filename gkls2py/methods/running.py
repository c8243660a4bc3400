"""`minimize` checks a request, runs it, and reports it in SciPy's form."""

import inspect
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from gkls2py.errors import InputError
from gkls2py.methods import final_check
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run, Watcher
from gkls2py.methods.objective import Objective, Point
from gkls2py.methods.options import LIMITS, SEED
from gkls2py.methods.registry import find
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.catalogue import as_problem
from gkls2py.problems.problem import Problem, search_box, warn_if_the_shape_matters
from gkls2py.support.arrays import Array, real_array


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
            contract for a custom method, or `gkls2py.octave.algorithm(file)` for a .m file.
        args: further arguments for a plain function and its derivatives, after the point.
        jac, hess: a plain function's derivatives; `jac=True` if it returns (value, gradient).
        tol: the bound on the gradient's norm or, for methods without derivatives, on the step.
        callback: called after each iteration with the point or, if its parameter is named `intermediate_result`,
            with an OptimizeResult. Raising StopIteration ends the run.
        path: whether to keep the iterates; by default they are kept while they are few and short.
        options: `maxfev`, `maxtime` (seconds), `bounds`, `seed`, and the method's own.

    Returns:
        An OptimizeResult with `x`, `fun`, `success`, `status` (a name, such as "converged"), `message`, `nit`,
        `nfev`, `njev`, `nhev`, `seconds` and `method`; and `jac`, `path` and `operations` where they are known.

    >>> minimize(lambda x: (x[0] - 3) ** 2 + (x[1] + 1) ** 2, [0, 0]).x.round(6)
    array([ 3., -1.])
    """
    chosen = find(method)
    watch = _watcher(callback) if callback else None
    subject = as_problem(problem, jac, hess, args)
    run = solve(subject, x0, chosen, {"tol": tol, "maxiter": maxiter, **options}, keep_path=path, watch=watch)
    return report(run, chosen)


def solve(
    problem: Problem,
    x0: ArrayLike | None,
    method: Method,
    options: Mapping[str, Any],
    *,
    keep_path: bool | None = False,
    watch: Watcher | None = None,
    recorder: Watcher | None = None,
    check_success: bool = True,
    campaign_budget: int = 0,
) -> Run:
    """Check a request, and return its finished run. A campaign switches `check_success` off, to keep its counts."""
    asked = dict(options)
    bounds, seed = asked.pop("bounds", None), asked.pop("seed", None)
    own = method.check(asked)
    given = {option.name: limit for option in LIMITS if (limit := own.pop(option.name, None)) is not None}
    if seed is not None:
        given["seed"] = SEED.check(seed)
    limits = {"tol": method.tol, "maxiter": method.maxiter, "maxfev": math.inf, "maxtime": math.inf, **given}

    x = _start(problem, x0, bounds)
    method.require_fit(len(x))
    if x0 is not None:
        problem = problem._for_start(real_array("x0", x0))
        if not method.is_legacy:  # A legacy preset makes the very calls of its program, and no others.
            warn_if_the_shape_matters(problem, real_array("x0", x0))
    box = _box(problem, method, bounds, len(x))
    if method.warm_up:
        method.warm_up()
    if box is not None:
        x = np.clip(x, *box.T)
    # In a campaign a trial outside the box meets the penalty, and the stored counts depend on that.
    objective = Objective(problem, limits["maxfev"], limits["maxtime"], None if campaign_budget else box)
    run = Run(objective, x, limits["tol"], limits["maxiter"], keep_path, watch, box, given, recorder)
    run.campaign_budget = campaign_budget
    work = partial(method.solve, **{**method.defaults, **own})
    if check_success and not method.is_legacy:
        work = partial(final_check.checked, work, method)
    return run.execute(work)


def _start(problem: Problem, x0: ArrayLike | None, bounds: Any) -> Array:
    """Return the start as a flat array. Without x0 it is the problem's own, or else the centre of the bounds."""
    if x0 is None and bounds is not None and (problem.dim or np.ndim(getattr(bounds, "lb", bounds)) == 2):
        centre = search_box(bounds, problem.dim or len(bounds)).mean(axis=1)
        x0 = centre if problem.x0 is None else None
    if x0 is None and problem.x0 is None:
        raise InputError(f"{problem.name} has no start of its own. Give x0.")
    x = real_array("x0", problem.x0 if x0 is None else x0)
    if x.size != max(x.shape, default=1) or not x.size or problem.dim not in (None, x.size):
        raise InputError(f"x0 must be a vector of {problem.dim or 'one or more'} numbers; got shape {x.shape}.")
    if not np.isfinite(x).all():
        raise InputError("x0 must be finite; it holds NaN or infinity.")
    return x.flatten()


def _box(problem: Problem, method: Method, bounds: Any, dim: int) -> Array | None:
    """Return the bounds that the method must keep to, or None. Bounds that it cannot work with are refused."""
    if bounds is not None:
        method.require_bounds()
    if not method.keeps_to_bounds:
        return None
    if bounds is None and (method.is_global or problem.confined):
        bounds = problem.bounds
    box = None if bounds is None else search_box(bounds, dim)
    if method.is_global and (box is None or not np.isfinite(box).all()):
        raise InputError(f"{method.name} searches a box. Give finite bounds, one (lo, hi) pair for each variable.")
    if box is not None and not method.takes_fixed and (box[:, 0] == box[:, 1]).any():
        raise InputError(f"{method.name} needs lo < hi for every variable. To fix one, use a method such as adc.")
    return box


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


def report(run: Run, method: Method) -> OptimizeResult:
    """Return a finished run in SciPy's form. A run that failed gives the best point that it saw, and not its last."""
    objective = run.objective
    point = run.point
    status = run.status
    seconds = run.seconds
    objective.deadline = objective.budget = math.inf
    if not point.knows("f") and objective.nfev < objective.maxfev:
        objective.maxfev = math.inf
        with suppress(KeyboardInterrupt):
            point.f = objective.value(point.x)
    fun = point.f if point.knows("f") else math.nan
    if not math.isfinite(fun) and status not in (Status.INTERRUPTED, Status.MAXEVAL, Status.UNBOUNDED):
        status = Status.NOT_FINITE
        run.note = ""
    success = status.code == 0
    keeps_last = success or (method.is_legacy and math.isfinite(fun) and status != Status.INTERRUPTED)
    if not keeps_last and objective.best_x is not None and not -math.inf < fun <= objective.best_f:
        fun = objective.best_f
        point = Point(objective, objective.best_x, fun)

    result = OptimizeResult(x=point.x.copy(), fun=fun, success=success, status=status.value, method=method.name)
    result.update(message=run.note or status.message, nit=run.k, seconds=seconds)
    result.update(nfev=objective.nfev, njev=objective.njev, nhev=objective.nhev)
    if point.knows("g"):
        result.jac = point.g
    if run.path is not None:
        result.path = np.array(run.path)
        if run.operation:
            result.operations = run.operations
    return result
