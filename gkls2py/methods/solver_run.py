"""This module runs a user's function solve(f, bounds), which evaluates f until it returns or is stopped."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array
from gkls2py.user_code.shared_function import require_a_trial
from gkls2py.user_code.user_run import shared


def solve(function: Callable[..., Any], run: Run, /, **options: Any) -> Status:
    """Run a user's solver. Each new best value counts as an iteration.

    Derivatives count towards `maxfev` here, because a solver that asks only for them would otherwise never end.
    """
    objective = run.objective
    budget = run.budget()

    def evaluate(order: int, x: Array) -> Any:
        rows = x.reshape(-1, run.dim)
        best = objective.best_f
        room = budget - objective.trials
        affordable = x if len(rows) <= room else rows[: max(int(room), 0)]
        result = objective.quantity(order, affordable)
        if objective.best_x is not None and objective.best_f < best:
            run.record(Point(objective, objective.best_x, objective.best_f))
        if affordable is not x:
            raise Stop(run.budget_spent())
        if run.k >= run.maxiter:
            raise Stop(Status.MAXITER)
        if order == 1 and x.ndim == 1 and math.sqrt(result @ result) <= run.solver_gradient_tol:
            run.point = Point(objective, x)
            raise Stop(Status.CONVERGED)
        return result

    if run.maxiter == 0:
        return Status.MAXITER
    with shared(run, evaluate) as f:
        bounds = [(low, high) for low, high in np.asarray(run.box).tolist()]
        require_a_trial(f, function, function(f, bounds, **options))
    run.note = "The solver returned. This is the best point that it evaluated."
    return Status.FINISHED
