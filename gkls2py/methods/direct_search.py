"""Methods that compare values and use no derivatives."""

import math
from typing import Any

import numpy as np

from gkls2py.arrays import Array, real_array
from gkls2py.errors import InputError
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.differences import EPSILON


class NelderMead:
    """Reflection 1, expansion 2, contraction and shrinkage 1/2. The run's point is always the best vertex."""

    def __init__(self, run: Run, regular: bool = True) -> None:
        self.objective, self.regular = run.objective, regular
        self.checked: Point | None = None
        self.rebuild(run, max(1.0, abs(run.point.x).max()))

    def rebuild(self, run: Run, edge: float) -> None:
        x, n = run.point.x, run.dim
        own, other = edge, 0.0
        if self.regular:
            own, other = (edge * (math.sqrt(n + 1) - 1 + extra) / (n * math.sqrt(2)) for extra in (n, 0))
        self.vertices = x + np.vstack([np.zeros(n), np.where(np.eye(n, dtype=bool), own, other)])
        self.values = np.array([self.objective.height(vertex.copy()) for vertex in self.vertices])
        run.point.f = float(self.values[0])
        run.point = self.sort()

    def sort(self) -> Point:
        order = len(self.values) - 1 - np.argsort(self.values[::-1], kind="stable")  # ties: the later vertex first
        self.vertices, self.values = self.vertices[order], self.values[order]
        return Point(self.objective, self.vertices[0].copy(), float(self.values[0]))

    def __call__(self, run: Run) -> Point:
        vertices, values, height = self.vertices, self.values, self.objective.height
        centre = vertices[:-1].mean(axis=0)
        new = 2 * centre - vertices[-1]
        value, run.operation = height(new), "reflect"
        if value < values[0]:
            if (further := height(far := 2 * new - centre)) < values[0]:
                new, value, run.operation = far, further, "expand"
        elif not value < values[-2]:
            new = ((new if value < values[-1] else vertices[-1]) + centre) / 2
            value, run.operation = height(new), "contract"
            if not value < values[-2]:
                vertices[1:] = (vertices[0] + vertices[1:]) / 2
                values[1:], run.operation = [height(vertex.copy()) for vertex in vertices[1:]], "shrink"
                return self.sort()
        vertices[-1], values[-1] = new, value
        return self.sort()

    def is_small(self, run: Run) -> Status | None:
        best = self.vertices[0]
        size = abs(self.vertices - best).sum(axis=1).max() / max(1.0, abs(best).sum())
        return Status.SMALL_SIMPLEX if size <= run.tol else None

    def is_settled(self, run: Run) -> Status | None:
        """A simplex can collapse far from a minimum, so success needs a fresh one to come back to the same point."""
        if not self.is_small(run):
            return None
        here, before, scale = run.point, self.checked, max(1.0, abs(run.point.x).sum())
        if before and (not here.f < before.f or abs(here.x - before.x).sum() <= 10 * run.tol * scale):
            return Status.CONVERGED
        self.checked = here
        self.rebuild(run, max(1e-2, 10 * run.tol) * max(1.0, abs(here.x).max()))
        return None


def lower_nearby(here: Point, tol: float, box: Array | None = None) -> Point | None:
    """A better point in one of some fixed oblique directions, far enough away to refute convergence to within tol."""
    reach, rng = math.sqrt(tol) * max(1.0, abs(here.x).max()), np.random.default_rng(0)
    for _ in range(20 + 2 * len(here.x)):
        x = here.x + reach * rng.uniform(-1, 1, len(here.x))
        x = x if box is None else np.clip(x, *box.T)
        if (f := here.objective.height(x)) < here.f - 10 * EPSILON * abs(here.f):
            return Point(here.objective, x, f)
    return None


def one_step_each(steps: Any, dim: int) -> Array:
    sizes = real_array("The steps", steps).ravel()
    if len(sizes) not in (1, dim) or not (np.isfinite(sizes) & (sizes > 0)).all():
        raise InputError(f"The steps must be one positive number, or {dim} of them; got {steps!r}.")
    return np.resize(sizes, dim)


def explore(start: Point, steps: Array) -> Point:
    """Try a step on, and then back, along each axis in turn, moving at once to any better point."""
    best = start
    for j, step in enumerate(steps):
        for move in (step, -step):
            x = best.x.copy()
            x[j] += move
            if (f := start.objective.height(x)) < best.f:
                best = Point(start.objective, x, f)
                break
    return best


class HookeJeeves:
    """optim's variant: it only tries the pattern point, doubles the steps when that pays, and cuts them by 20."""

    cut = 20.0

    def __init__(self, run: Run, steps: Any) -> None:
        self.steps = one_step_each(steps, run.dim)
        run.point.f = run.objective.height(run.point.x)

    def advance(self, here: Point) -> Point:
        near = explore(here, self.steps)
        if near is here:
            return here
        x = 2 * near.x - here.x
        if not (f := here.objective.height(x)) < near.f:
            return near
        self.steps = 2 * self.steps
        return Point(here.objective, x, f)

    def __call__(self, run: Run) -> Point | None:
        if (point := self.advance(run.point)) is not run.point:
            return point
        if self.steps.max() <= run.tol:
            return self.conclude(run)
        self.steps = self.steps / self.cut
        return None

    def conclude(self, run: Run) -> Point:
        run.k += 1
        raise Stop(Status.SMALL_STEP)


class ClassicHookeJeeves(HookeJeeves):
    """It explores around the pattern point too, so that the pattern gathers speed and follows a curved valley."""

    cut = 2.0
    pattern: Array | None = None

    def advance(self, here: Point) -> Point:
        point = here
        if self.pattern is not None:
            x = here.x + self.pattern
            point = explore(Point(here.objective, x, here.objective.height(x)), self.steps)
        # A move of less than half a step is rounding, and following it would creep for ever.
        if not point.f < here.f or (abs(point.x - here.x) < self.steps / 2).all():
            point = explore(here, self.steps)
        self.pattern = None if point is here else point.x - here.x
        if self.pattern is not None and (abs(self.pattern) > 100 * self.steps).any():
            self.steps = 2 * self.steps
        return point

    def conclude(self, run: Run) -> Point:
        """Steps along the axes all fail on an oblique ridge, too. There, follow the ridge."""
        if (point := lower_nearby(run.point, run.tol)) is None:
            raise Stop(Status.CONVERGED)
        self.pattern = point.x - run.point.x
        self.steps = np.full(run.dim, abs(self.pattern).max() / 4)
        return point
