"""This module counts a run's trials, sees the first hit, keeps the best values and enforces the budget."""

import math
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, NoReturn

import numpy as np
from numba import types

from gkls2py.campaign.history import thinned
from gkls2py.campaign.records import Outcome
from gkls2py.campaign.rules import Goal
from gkls2py.gkls.compile import entry_point, point_kernel
from gkls2py.gkls.function import GKLS
from gkls2py.gkls.parameters import EPS, PENALTY
from gkls2py.support.arrays import Array
from gkls2py.support.shared_function import Finished, SharedFunction

MOST_GAINS = 4096  # This many new best values are held before they are thinned.
NO_TRIAL = "The method returned without a trial. It must call the function that it is given."
STOPPED_ELSEWHERE = "It stopped at a point that is no hit."


@point_kernel
def _all_plain(rows: Array, values: Array, near: Array, best: float) -> bool:
    """Say whether every point lies outside the box `near`, and has a value that is neither a gain nor the penalty."""
    for i in range(len(rows)):
        is_near = True
        for j in range(rows.shape[1]):
            is_near &= near[0, j] <= rows[i, j] <= near[1, j]
        if is_near or not best <= values[i] < PENALTY:
            return False
    return True


@cache
def _plain_test() -> Callable[[Array, Array, Array, float], bool]:
    rows, values = (types.Array(types.float64, ndim, "A", readonly=True) for ndim in (2, 1))
    return entry_point(_all_plain, (rows, values, rows, types.float64))


class TrialCounter:
    """This stands between a method and its function, and counts the trials. Any thread may call it.

    `report` gets the outcome once, before the method can react. From then on every call raises Finished.

    Args:
        count: what one trial is: "evaluations", "points" or "batches", as in `rules.COUNTS`.
        until_stop: whether the run goes on after a hit, so that its best point decides.
        kept_points: how many of the first points go into the outcome.
    """

    def __init__(
        self,
        f: GKLS,
        goal: Goal,
        budget: int,
        report: Callable[[Outcome], None],
        count: str = "evaluations",
        until_stop: bool = False,
        kept_points: int = 0,
    ) -> None:
        self.f = f
        self.goal = goal
        self.budget = budget
        self.report = report
        self.count = count
        self.until_stop = until_stop
        self.kept_points = kept_points
        self.trials = 0
        self.best = math.inf
        self.best_is_hit = False
        self.left_box = False
        self.over = False
        self.gains: list[tuple[int, float]] = []
        self.points: list[tuple[float, ...]] = []
        self.latest: dict[int, tuple[bytes, set[int]]] = {}  # It has each thread's last points and what it asked for.
        self.lock = threading.Lock()
        self.evaluate = f.__call__
        self.box = np.array(f.bounds).T + np.array([[-EPS], [EPS]])  # The function itself allows this margin.
        # Most trials need no closer look: they are not the last, gain nothing, and miss the box `near` around the
        # goal. Where only a gain can be a hit, that box is empty, so that every point misses.
        self.plain_until = budget - 1 if count == "evaluations" and not kept_points else -1
        only_gains_hit = until_stop or goal.ceiling < math.inf
        margin = -1.0 if only_gains_hit else goal.reach * (1 + 1e-9) + 4 * np.spacing(abs(goal.target))
        self.near = np.array([goal.target - margin, goal.target + margin])
        self.low, self.high = self.near[:, 0].tolist()

    def function(self) -> SharedFunction:
        """Return the function that the method gets."""
        calls = self.value, self.gradient, self.hessian
        return SharedFunction(calls, np.mean(self.f.bounds, axis=1), lambda: self.trials)

    def value(self, x: Any) -> Any:
        result = self.evaluate(x)
        is_plain = type(result) is float and self.best <= result < PENALTY and not self.low <= x[0] <= self.high
        with self.lock:
            if is_plain and self.trials < self.plain_until:
                self.trials += 1
            else:
                self._tally(0, x, result)
        return result

    def gradient(self, x: Any) -> Array:
        return self._derivative(1, x, self.f.gradient(x))

    def hessian(self, x: Any) -> Array:
        return self._derivative(2, x, self.f.hessian(x))

    def round(self, rows: Array, with_gradients: bool) -> Any:
        """Return the values, or the values and the gradients, as if each point had been asked for in its turn."""
        values = self.evaluate(rows)
        cost = 2 if with_gradients and self.count == "evaluations" else 1
        spent = 1 if self.count == "batches" else cost * len(rows)
        with self.lock:
            if (
                self.trials + spent < self.budget
                and not self.over
                and not self.kept_points
                and self._are_plain(rows, values)
            ):
                self.trials += spent
            else:
                self._count(rows, values, cost)
        return (values, self.f.gradient(rows)) if with_gradients else values

    def end(self, status: str, message: str = "") -> None:
        """End the run for another reason than a trial, unless it is over."""
        with self.lock:
            if not self.over:
                self._conclude(status, message)

    def _derivative(self, order: int, x: Any, result: Array) -> Array:
        with self.lock:
            self._tally(order, x, None)
        return result

    def _tally(self, order: int, x: Any, result: Any) -> None:
        rows = np.asarray(x, dtype=float).reshape(-1, self.f.dim)
        if self.count != "evaluations" and not self.over and len(rows) and self._follows_at_once(order, rows):
            # These trials are counted again below, now with what this call shows.
            self.trials -= 1 if self.count == "batches" else len(rows)
        self._count(rows, None if result is None else np.ravel(result))

    def _count(self, rows: Array, values: Array | None, cost: int = 1) -> None:
        """Count points that cost so many trials each. A point is seen at the first of its trials.

        `values` is None for a derivative, which shows the method no value.
        """
        if self.over:
            raise Finished
        if not len(rows):
            return
        if self.count == "batches":
            step = 0  # All points of a batch are seen at its one trial.
            spent = 1
        else:
            step = cost
            affordable = (self.budget - self.trials + cost - 1) // cost
            rows = rows[:affordable]
            values = None if values is None else values[:affordable]
            spent = cost * len(rows)
        if self.kept_points:
            self.points += map(tuple, rows[: self.kept_points - len(self.points)].tolist())
        if values is None or not self._are_plain(rows, values):
            self._look_closely(rows, values, step)
        self.trials = min(self.trials + spent, self.budget)
        if self.trials == self.budget:
            self._finish("budget")

    def _are_plain(self, rows: Array, values: Array) -> bool:
        return _plain_test()(rows, values, self.near, self.best)

    def _look_closely(self, rows: Array, values: Array | None, step: int) -> None:
        """Note the gains and the points outside the box, up to a hit. A point outside the box is never a hit."""
        is_outside = ((rows < self.box[0]) | (rows > self.box[1])).any(axis=1)
        hits = self.goal.hits(rows, values) & ~is_outside
        first_hit = int(hits.argmax()) if hits.any() and not self.until_stop else None
        seen = len(rows) if first_hit is None or step == 0 else first_hit + 1
        self.left_box = self.left_box or bool(is_outside[:seen].any())
        if values is not None:
            self._note_gains(values[:seen], hits, step)
        if first_hit is not None:
            self.trials += step * first_hit + 1
            self._finish("solved")

    def _follows_at_once(self, order: int, rows: Array) -> bool:
        """Say whether this thread's last call was for the same points, or ended in this one, and for something else."""
        thread = threading.get_ident()
        points = rows.tobytes()
        before, orders = self.latest.get(thread, (b"", set()))
        follows = order not in orders and (before == points or (len(rows) == 1 and before.endswith(points)))
        self.latest[thread] = points, {order, *orders} if follows else {order}
        return follows

    def _note_gains(self, values: Array, hits: Any, step: int) -> None:
        for k in (values < self.best).nonzero()[0].tolist():
            if values[k] < self.best:
                self.best = float(values[k])
                self.best_is_hit = bool(hits[k])
                trial = self.trials + step * k + 1
                if self.gains and self.gains[-1][0] == trial:  # Of the gains within one batch, the best counts.
                    self.gains.pop()
                self.gains.append((trial, self.best))
        if len(self.gains) > MOST_GAINS:
            self.gains = list(thinned(self.gains, self.f.f_min))

    def _finish(self, status: str) -> NoReturn:
        self._conclude(status)
        raise Finished

    def _conclude(self, status: str, message: str = "") -> None:
        self.over = True
        self.plain_until = -1
        if status == "gave up" and not self.trials:
            status = "error"
            message = NO_TRIAL
        elif self.until_stop and self.best_is_hit and status in ("gave up", "budget"):
            status = "solved"
            message = ""
        elif self.until_stop and status == "gave up":
            message = STOPPED_ELSEWHERE
        best = thinned(self.gains, self.f.f_min)
        points = tuple(self.points)
        self.report(Outcome(status, self.trials, message=message, best=best, left_box=self.left_box, points=points))
