"""A stop rule looks at the run so far, and returns a status if the run is to end."""

import math
from collections import deque

import numpy as np

from gkls2py.methods.driver import Run, StopRule
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status
from gkls2py.problems.differences import EPSILON
from gkls2py.support.arrays import Array

UNBOUNDED_SIZE = 1e60  # A step or a coordinate this large means that there is no minimum to find.
# A value this low means the same. Its square is still a float.
UNBOUNDED_VALUE = -1e150


def small_gradient(squared_tol: float, with_hessian: bool = False) -> StopRule:
    """Return the rule that succeeds when the gradient's squared norm is at most this, and fails on NaN or infinity."""

    def rule(run: Run) -> Status | None:
        g = run.point.g
        hessian_is_finite = not with_hessian or np.isfinite(run.point.h).all()
        squared = g @ g
        if not (hessian_is_finite and (math.isfinite(squared) or np.isfinite(g).all())):
            return Status.NOT_FINITE
        return Status.CONVERGED if squared <= squared_tol else None

    return rule


def small_step(run: Run) -> Status | None:
    return Status.SMALL_STEP if run.step_length <= run.tol else None


def small_decrease(ftol: float) -> StopRule:
    return lambda run: Status.SMALL_DECREASE if run.decrease <= ftol else None


def aitken() -> StopRule:
    """Return the rule that stops when Aitken's limit of the last three values is within tol of the oldest.

    The test is multiplied out, so that nothing is divided by a difference that may be 0.
    """
    values = deque[float](maxlen=3)

    def rule(run: Run) -> Status | None:
        if run.k:
            values.append(run.point.f)
        if len(values) < 3:
            return None
        earlier, later = values[0] - values[1], values[1] - values[2]
        return Status.CONVERGED if earlier * earlier <= run.tol * abs(earlier - later) else None

    return rule


def unbounded(run: Run) -> Status | None:
    """End a run whose value or point is so large that the function seems to have no minimum."""
    point = run.point
    deep = point.knows("f") and UNBOUNDED_VALUE > point.f > -math.inf
    return Status.UNBOUNDED if deep or (run.k and point.x @ point.x > UNBOUNDED_SIZE * UNBOUNDED_SIZE) else None


def finite_start(run: Run) -> Status | None:
    return Status.NOT_FINITE if run.k == 0 and not math.isfinite(run.point.f) else None


def no_progress(patience: int = 200) -> StopRule:
    """Return the rule that stops when neither the value nor the gradient has reached a new low for a long time.

    Rounding has then taken over.
    """
    lowest = [math.inf, math.inf]
    last_gain = 0

    def rule(run: Run) -> Status | None:
        nonlocal last_gain
        for i, measure in enumerate((run.point.f, float(run.point.g @ run.point.g))):
            if measure < lowest[i]:
                lowest[i] = measure
                last_gain = run.k
        return Status.STALLED if run.k - last_gain > patience else None

    return rule


def default_rules(run: Run) -> list[StopRule]:
    """Return the rules of a method with a gradient. It succeeds when the gradient's norm is at most tol."""
    return [finite_start, unbounded, small_gradient(run.tol * run.tol)]


def lower_nearby(here: Point, tol: float, box: Array | None = None) -> Point | None:
    """Return a lower point in one of some fixed oblique directions, or None.

    The points lie the square root of tol away, where a smooth function changes by about tol.
    """
    reach = math.sqrt(tol) * max(1.0, abs(here.x).max())
    rng = np.random.default_rng(0)
    for _ in range(20 + 2 * len(here.x)):
        x = here.x + reach * rng.uniform(-1, 1, len(here.x))
        x = x if box is None else np.clip(x, *box.T)
        if (f := here.objective.value_or_inf(x)) < here.f - 10 * EPSILON * abs(here.f):
            return Point(here.objective, x, f)
    return None
