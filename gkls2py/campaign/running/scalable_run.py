"""One solver on one scalable function, inside a worker process, with the settings behind the printed tables."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py import problems
from gkls2py.arrays import Array
from gkls2py.campaign.plan import Task
from gkls2py.campaign.running.gkls_run import Verdict, seed_everything
from gkls2py.campaign.solvers import python_function
from gkls2py.errors import InputError
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.minimization import report, solve
from gkls2py.methods.objective import Point
from gkls2py.methods.registry import METHODS
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.catalogue import DEFINITIONS
from gkls2py.problems.definition import Comparison


def _settings(method: Method, comparison: Comparison, tol: float) -> dict[str, Any]:
    if not method.squared_tol:
        return {"tol": None if method.uses == "values" else tol, "maxiter": None if method.is_global else 10**6}
    own = {name: value for name, value in comparison.preset_options.items() if name in method.defaults}
    return {"tol": tol * tol, **own}


def _as_method(task: Task, scratch: str) -> Method:
    """A user's solve(f, bounds). Each new best value is an iteration, and a small gradient there ends the run."""

    def solve_with_it(run: Run) -> Status:
        objective = run.objective

        def f(x: Any) -> Any:
            points = np.array(x, dtype=float)
            if points.ndim > 1:
                return np.apply_along_axis(f, -1, points)
            value = objective.value(points)
            if objective.best_x is points:
                run.record(Point(objective, points, value))
            return value

        def gradient(x: Any) -> Array:
            g = objective.gradient(point := np.array(x, dtype=float))
            if g.ndim == 1 and math.sqrt(g @ g) <= run.tol:
                run.point = Point(objective, point)
                raise Stop(Status.CONVERGED)
            return g

        vars(f).update(gradient=gradient, hessian=objective.hessian, dim=run.dim, x0=run.point.x.copy())
        seed_everything(task.seed)
        python_function(task.solver, scratch)(f, [objective.problem.bounds] * run.dim, task.seed)
        return Status.FINISHED

    return Method(name=task.solver.label, summary="", solve=solve_with_it)


def prepare(task: Task, scratch: str, verdict: Verdict) -> Callable[[], None]:
    name, n, limits = task.group["problem"], task.group["n"], task.options
    method = METHODS[task.solver.name] if task.solver.kind == "method" else _as_method(task, scratch)
    try:
        method.require_fit(n)
    except InputError as error:
        message = str(error)
        return lambda: verdict("too large", 0, message=message)
    problem, comparison = problems.get(name, n), DEFINITIONS[name].comparison(n)
    start = None if comparison.start is None else np.full(n, comparison.start)
    tol = comparison.tol if limits["tol"] is None else limits["tol"]
    options = {**_settings(method, comparison, tol), **dict(task.solver.options)}
    options.update(maxfev=limits["budget"], maxtime=limits["time_limit"], seed=task.seed)
    history: list[tuple[float, float]] = []
    due = 0.0

    def watch(run: Run) -> None:
        nonlocal due
        if run.k >= due:  # every iteration at first, then one in ever more
            due = run.k * 1.1
            history.append((run.seconds, run.point.peek()))

    def run() -> None:
        r = report(solve(problem, start, method, options, watch=watch), method)
        curve = [point for point in (*history, (r.seconds, r.fun)) if math.isfinite(point[1])]
        value = r.fun if math.isfinite(r.fun) else None
        verdict(r.status, r.nfev + r.njev + r.nhev, seconds=r.seconds, iterations=r.nit, value=value, history=curve)

    return run
