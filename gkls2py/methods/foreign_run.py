"""Running an optimizer with a loop of its own, under our counting and our statuses."""

import math
import traceback
from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py.gkls.parameters import PENALTY
from gkls2py.methods.components import stop_rules
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array


class ForeignRun:
    """A run as an optimizer with a loop of its own sees it. Such code reuses its arrays, so points are copied.

    Several of SciPy's methods refuse equal bounds, so `start` and `box` leave out the variables that these fix.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        self.objective = run.objective
        self.latest = run.point
        self.maxiter = int(min(run.maxiter, 10**9))
        self.is_free = np.full(run.dim, True) if run.box is None else run.box[:, 0] < run.box[:, 1]
        self.start = run.point.x[self.is_free]
        self.box: Any = None if run.box is None else run.box[self.is_free]

    def whole(self, x: Any) -> Array:
        """Return a copy of a point with the fixed variables put back in.

        It is clipped to the bounds, which SLSQP oversteps by rounding.
        """
        whole = self.run.start.x.copy()
        whole[self.is_free if np.size(x) < len(whole) else slice(None)] = np.ravel(x)
        return whole if self.objective.box is None else np.clip(whole, *self.objective.box.T)

    def point(self, x: Any) -> Point:
        """Return the point at x. Where it is the latest one again, nothing is evaluated twice."""
        x = self.whole(x)
        for known in (self.latest, self.run.point):
            if np.array_equal(known.x, x):
                return known
        best = self.objective.best_f if np.array_equal(self.objective.best_x, x) else None  # type: ignore[arg-type]
        self.latest = Point(self.objective, x, best)
        return self.latest

    def value(self, x: Array) -> float:
        point = self.point(x)
        if point.f < stop_rules.UNBOUNDED_VALUE or (
            math.isfinite(point.f) and point.x @ point.x > stop_rules.UNBOUNDED_SIZE**2
        ):
            raise Stop(Status.UNBOUNDED)
        return point.f if math.isfinite(point.f) else PENALTY  # SciPy backs away from a wall better than from NaN.

    def gradient(self, x: Array) -> Array:
        return np.nan_to_num(self.point(x).g[self.is_free], nan=0.0)

    def hessian(self, x: Array) -> Array:
        return np.nan_to_num(self.point(x).h, nan=0.0)

    def callback(self, x: Any, *_: Any, **__: Any) -> None:
        point = self.point(getattr(x, "x", x))
        self.run.record(None if point is self.run.point else point)
        if self.run.k > self.run.maxiter:
            self.run.k -= 1
            raise Stop(Status.MAXITER)

    def passed_on(self, error: BaseException) -> bool:
        """Say whether an error came from the objective or a callback, and not from the optimizer itself."""
        entrances = {method.__code__ for method in (self.value, self.gradient, self.hessian, self.callback)}
        return any(frame.f_code in entrances for frame, _ in traceback.walk_tb(error.__traceback__))

    def finish(self, optimize: Callable[[], Any], verify: Callable[[Point, bool], bool] | None = None) -> Status:
        """Call the optimizer, and return the status.

        Its own claim of success is taken as it is, unless `verify` is given. That gets the last point and the claim,
        and decides.
        """
        run = self.run
        if run.maxiter == 0:
            return Status.MAXITER
        if not self.is_free.any():
            return Status.CONVERGED
        result = optimize()
        if (point := self.point(result.x)) is not run.point:
            run.k = max(run.k - 1, 0)  # This point belongs to the last iteration, which is already counted.
            run.record(point)
        claimed = bool(result.get("success", False))
        if verify(point, claimed) if verify else claimed:
            return Status.CONVERGED
        if run.k >= run.maxiter:
            return Status.MAXITER
        if not claimed:
            run.note = " ".join(np.ravel(result.get("message", "")))
        return Status.STALLED if verify else Status.FINISHED

    def exhaust(self, optimize: Callable[[], Any]) -> Status:
        """Run a search that has no test of convergence. It would claim success as soon as its budget is spent."""
        self.finish(optimize)
        self.run.note = "The search has spent its budget. This is the best point it found."
        if self.run.limits.tol is not None:
            self.run.note += " It has no test of convergence, so tol had no effect."
        return Status.FINISHED
