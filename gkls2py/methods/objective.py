"""An objective is a problem as a method sees it. It counts every evaluation, and remembers the best point."""

import math
import time
from typing import Any

import numpy as np

from gkls2py.gkls.parameters import PENALTY
from gkls2py.methods.status import Status, Stop
from gkls2py.problems import differences
from gkls2py.problems.problem import Problem
from gkls2py.support.arrays import Array

_EVALUATIONS = {"f": "value", "g": "gradient", "h": "hessian"}


class Objective:
    """A counter of the calls of a problem's own functions, so a gradient by differences counts as values.

    Attributes:
        box: the bounds that differences keep to. No point outside them is remembered as the best.
        budget: the limit on values and derivatives together.
        difference_step: the one step with which a legacy method takes all derivatives, even where they are given.
        steps: the steps for differences, once the final check has measured the function's scales.
    """

    def __init__(
        self,
        problem: Problem,
        maxfev: float = math.inf,
        maxtime: float = math.inf,
        box: Array | None = None,
        budget: float = math.inf,
    ) -> None:
        self.problem = problem
        self.box = box
        self.maxfev = maxfev
        self.deadline = time.perf_counter() + maxtime
        self.nfev = self.njev = self.nhev = 0
        self.budget = budget
        self.difference_step: float | None = None
        self.steps: Array | None = None
        self.best_x: Array | None = None
        self.best_f = math.inf

    @property
    def trials(self) -> int:
        return self.nfev + self.njev + self.nhev

    def check_budget(self, count: int = 1) -> None:
        if self.trials + count > self.budget:
            raise Stop(Status.MAXEVAL)

    def check_time(self) -> None:
        if time.perf_counter() > self.deadline:
            raise Stop(Status.MAXTIME)

    def quantity(self, order: int, x: Array, wall: float = math.inf) -> Any:
        """Return the value, the gradient or the Hessian, at points of shape (..., n). `wall` is as for `value`."""
        if order == 0:
            return self.value(x, wall)
        rows = x.reshape(-1, x.shape[-1])
        if not (self.problem.vectorized and (self.problem.jac, self.problem.hess)[order - 1] and wall < math.inf):
            results = [self.gradient(row, wall) if order == 1 else self.hessian(row) for row in rows]
            return np.reshape(results, x.shape[:-1] + x.shape[-1:] * order)
        self.check_budget(len(rows))  # A batch stays one call, as a counter of batches must see it.
        self.njev += len(rows) * (order == 1)
        self.nhev += len(rows) * (order == 2)
        return self.problem.gradient(x) if order == 1 else self.problem.hessian(x)

    def value(self, x: Array, wall: float = math.inf) -> Any:
        """Return the value at one point, or at each of shape (..., n). It raises Stop where a limit is reached.

        `wall` stands in for the penalty outside a GKLS function's box, which our own methods must not interpolate.
        """
        count = x.size // x.shape[-1]
        if self.nfev + count > self.maxfev:
            raise Stop(Status.MAXEVAL)
        self.check_budget(count)
        if x.ndim > 1:
            return self._values(x.reshape(count, x.shape[-1]), wall).reshape(x.shape[:-1])
        self.check_time()
        self.nfev += 1
        f = float(self.problem(x))
        if f == PENALTY:
            return wall
        if -math.inf < f < self.best_f and self._is_inside(x):
            self.best_x = x
            self.best_f = f
        return f

    def _values(self, rows: Array, wall: float) -> Array:
        """Return the values of many points. A function that takes one point at a time can be stopped between them."""
        if not len(rows):
            return np.empty(0)
        self.check_time()
        if self.problem.vectorized:
            self.nfev += len(rows)
            return self._note_best(rows, self.problem(rows), wall)
        found: list[float] = []
        is_timed = self.deadline < math.inf
        try:
            for value in self.problem.values_in_turn(rows):
                found.append(value)
                if is_timed and len(found) < len(rows) and time.perf_counter() > self.deadline:
                    break
        except BaseException:
            self.nfev += 1  # The call that failed or was interrupted counts too.
            raise
        finally:
            self.nfev += len(found)
            values = self._note_best(rows, found, wall)
        if len(found) < len(rows):
            raise Stop(Status.MAXTIME)
        return values

    def _note_best(self, rows: Array, found: Any, wall: float) -> Array:
        """Remember the best of these points, and return their values with `wall` for the penalty.

        `found` may be shorter than `rows`, and then holds the values of the first ones.
        """
        values = np.array(found, dtype=float)
        is_penalty = values == PENALTY
        values[is_penalty] = math.inf
        if not len(values):
            return values
        lowest = values.argmin()
        if not (math.isfinite(values[lowest]) and self._is_inside(rows[lowest])):
            lowest = np.where(np.isfinite(values) & self._is_inside(rows[: len(values)]), values, math.inf).argmin()
        if -math.inf < values[lowest] < self.best_f and self._is_inside(rows[lowest]):
            self.best_x = rows[lowest].copy()
            self.best_f = float(values[lowest])
        values[is_penalty] = wall
        return values

    def _is_inside(self, x: Array) -> Any:
        return self.box is None or ((self.box[:, 0] <= x) & (x <= self.box[:, 1])).all(axis=-1)

    def value_or_inf(self, x: Array) -> float:
        """Return the value, with anything that is not finite as +∞, so that it compares as worse than any other."""
        f = self.value(x)
        return f if math.isfinite(f) else math.inf

    def gradient(self, x: Array, wall: float = math.inf) -> Array:
        if self.difference_step or not self.problem.jac:
            return differences.quotients(self.value, x, self._steps_at(x), self.problem.vectorized, self.box)
        self.check_budget()
        self.njev += 1
        g = self.problem.gradient(x)
        return g * math.nan if g[0] == PENALTY != wall else g

    def _steps_at(self, x: Array) -> Array:
        if self.difference_step:
            return np.full(x.shape, self.difference_step)
        if self.steps is None:
            return differences.usual_steps(x, differences.FIRST_STEP)
        # A measured step may span few floats. A power of two is added without rounding.
        return 2.0 ** np.ceil(np.log2(np.maximum(self.steps, 2 * np.spacing(abs(x)))))

    def hessian(self, x: Array) -> Array:
        if self.difference_step:  # The legacy methods leave it unsymmetrized.
            return differences.quotients(self.gradient, x, self._steps_at(x))
        if not self.problem.hess:
            steps = None if self.steps is None else 16 * self._steps_at(x)  # A second difference needs a longer step.
            return differences.hessian(self.gradient, x, steps, self.box)
        self.check_budget()
        self.nhev += 1
        return self.problem.hessian(x)

    def hessian_diagonal(self, x: Array) -> Array:
        if not (self.problem.hess_diagonal or self.problem.hess):
            return differences.hessian_diagonal(self.value, x, self.problem.vectorized)
        self.check_budget()
        self.nhev += 1
        return self.problem.hessian_diagonal(x)


class Point:
    """A point evaluates its value and derivatives when each is first needed. Its arrays are never changed."""

    f: float
    g: Array
    h: Array

    def __init__(self, objective: Objective, x: Array, f: float | None = None) -> None:
        self.objective = objective
        self.x = x
        if f is not None:
            self.f = f

    def __getattr__(self, name: str) -> Any:
        """Evaluate f, g or h. In Python 3.11, `cached_property` would make all threads' evaluations share one lock."""
        if name not in _EVALUATIONS:
            raise AttributeError(name)
        result = getattr(self.objective, _EVALUATIONS[name])(self.x)
        setattr(self, name, result)
        return result

    def knows(self, name: str) -> bool:
        """Say whether "f", "g" or "h" has already been evaluated here."""
        return name in vars(self)

    def peek(self) -> float:
        """Return the value for a record or a plot, without counting a call."""
        return self.f if self.knows("f") else float(self.objective.problem(self.x))
