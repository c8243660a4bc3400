"""Counts a run's trials, sees the first hit, keeps the best values and enforces the budget."""

import math
import threading
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from gkls2py.campaign.history import thinned
from gkls2py.campaign.records import Outcome
from gkls2py.campaign.rules import Goal
from gkls2py.gkls.function import GKLS
from gkls2py.support.arrays import Array
from gkls2py.support.shared_function import Finished, SharedFunction

MOST_GAINS = 4096  # held before they are thinned
FEW = 16  # points that plain Python looks at faster than NumPy


class TrialCounter:
    """Any thread may call it. `report` gets the outcome once, before the solver can react; from then on every call
    raises Finished.

    Args:
        count_points: whether derivatives that follow their value at once are free.
        kept_points: how many of the first points go into the outcome.
    """

    def __init__(
        self,
        f: GKLS,
        goal: Goal,
        budget: int,
        report: Callable[[Outcome], None],
        count_points: bool = False,
        kept_points: int = 0,
    ) -> None:
        self.f = f
        self.goal = goal
        self.budget = budget
        self.report = report
        self.count_points = count_points
        self.kept_points = kept_points
        self.trials = 0
        self.best = math.inf
        self.over = False
        self.gains: list[tuple[int, float]] = []
        self.points: list[tuple[float, ...]] = []
        self.latest: dict[int, tuple[bytes, set[int]]] = {}  # each thread's last points, and the orders it asked for
        self.lock = threading.Lock()
        self.evaluate = f.__call__

        # A trial needs no closer look if it is not the last, is no gain, and misses in its first coordinate.
        # Under a rule on the value only a gain can be a hit, so there every point misses.
        self.plain_until = -1 if count_points or kept_points else budget - 1
        margin = goal.reach[0] * (1 + 1e-9) + 4 * math.ulp(goal.target[0]) if goal.ceiling == math.inf else -1.0
        self.low = float(goal.target[0] - margin)
        self.high = float(goal.target[0] + margin)

    def function(self) -> SharedFunction:
        """What the solver gets."""
        return SharedFunction((self.value, self.gradient, self.hessian), np.mean(self.f.bounds, axis=1))

    def value(self, x: Any) -> Any:
        result = self.evaluate(x)
        is_plain = type(result) is float and result >= self.best and not self.low <= x[0] <= self.high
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
        """The values, or the values and the gradients, counted as if each point had been asked for in its turn."""
        values = self.evaluate(rows)
        cost = 2 if with_gradients and not self.count_points else 1
        is_plain = len(rows) <= FEW and min(values.tolist()) >= self.best and self._all_miss(rows)
        with self.lock:
            if is_plain and not self.over and not self.kept_points and self.trials + cost * len(rows) < self.budget:
                self.trials += cost * len(rows)
            else:
                self._count(rows, values, cost)
        return (values, self.f.gradient(rows)) if with_gradients else values

    def end(self, status: str, message: str = "") -> None:
        """End the run for another reason than a trial, unless it is over."""
        with self.lock:
            if not self.over:
                self._conclude(status, message)

    def _all_miss(self, rows: Array) -> bool:
        return not [first for first in rows[:, 0].tolist() if self.low <= first <= self.high]

    def _derivative(self, order: int, x: Any, result: Array) -> Array:
        with self.lock:
            self._tally(order, x, None)
        return result

    def _tally(self, order: int, x: Any, result: Any) -> None:
        rows = np.asarray(x, dtype=float).reshape(-1, self.f.dim)
        if self.count_points and not self.over and len(rows) and self._follows_at_once(order, rows):
            self.trials -= len(rows)  # these trials are looked at again, now with what this call shows
        self._count(rows, None if result is None else np.ravel(result))

    def _count(self, rows: Array, values: Array | None, cost: int = 1) -> None:
        """A point that costs several trials is seen at the first of them."""
        if self.over:
            raise Finished
        if not len(rows):
            return
        affordable = (self.budget - self.trials + cost - 1) // cost
        if affordable < len(rows):
            rows = rows[:affordable]
            values = None if values is None else values[:affordable]
        hit = self.goal.first_hit(rows, values)
        if values is not None:
            self._note_gains(values if hit is None else values[: hit + 1], cost)
        if len(self.points) < self.kept_points:
            self.points += map(tuple, rows[: self.kept_points - len(self.points)].tolist())
        if hit is not None:
            self.trials += cost * hit + 1
            self._finish("solved")
        self.trials = min(self.trials + cost * len(rows), self.budget)
        if self.trials == self.budget:
            self._finish("budget")

    def _follows_at_once(self, order: int, rows: Array) -> bool:
        """Whether this thread's last call was for the same points, or ended in this one, and for something else."""
        thread, points = threading.get_ident(), rows.tobytes()
        before, orders = self.latest.get(thread, (b"", set()))
        follows = order not in orders and (before == points or (len(rows) == 1 and before.endswith(points)))
        self.latest[thread] = points, {order, *orders} if follows else {order}
        return follows

    def _note_gains(self, values: Array, cost: int) -> None:
        for k in (values < self.best).nonzero()[0].tolist():
            if values[k] < self.best:
                self.best = float(values[k])
                self.gains.append((self.trials + cost * k + 1, self.best))
        if len(self.gains) > MOST_GAINS:
            self.gains = list(thinned(self.gains, self.f.f_min))

    def _finish(self, status: str) -> NoReturn:
        self._conclude(status)
        raise Finished

    def _conclude(self, status: str, message: str = "") -> None:
        self.over = True
        self.plain_until = -1
        best = thinned(self.gains, self.f.f_min)
        self.report(Outcome(status, self.trials, message=message, best=best, points=tuple(self.points)))
