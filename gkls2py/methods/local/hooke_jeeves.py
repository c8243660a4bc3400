"""Hooke and Jeeves's pattern search tries a step along each axis, and then repeats the moves that paid.

It only compares values and holds no matrix, so it suits a rough function whose variables are loosely coupled.
"""

from typing import Any

import numpy as np

from gkls2py.errors import InputError
from gkls2py.methods import citations
from gkls2py.methods.components import stop_rules
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.options import Option
from gkls2py.methods.sketch import Sketch
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array, real_array

STEPS = Option("steps", 0.1, "The first step: one positive number, or one for each variable.")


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
            if (f := start.objective.value_or_inf(x)) < best.f:
                best = Point(start.objective, x, f)
                break
    return best


class HookeJeeves:
    """This is optim's variant of the method.

    It tries the pattern point without exploring around it, and doubles the steps if that pays. When nothing pays, it
    divides them by 20.
    """

    cut = 20.0
    pattern: Array | None = None

    def __init__(self, run: Run, steps: Any) -> None:
        self.steps = one_step_each(steps, run.dim)
        run.point.f = run.objective.value_or_inf(run.point.x)

    def advance(self, here: Point) -> Point:
        """Return a better point, or the same one if the present steps find none."""
        near = explore(here, self.steps)
        if near is here:
            return here
        x = 2 * near.x - here.x
        if not (f := here.objective.value_or_inf(x)) < near.f:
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

    def sketch(self, run: Run) -> Sketch:
        """Return a picture of the steps along the axes, and of the move that it will try again."""
        x = run.point.x
        lines = [np.array([x - step, x + step]) for step in np.diag(self.steps)]
        if self.pattern is not None:
            lines.append(np.array([x, x + self.pattern]))
        return Sketch("pattern", lines=lines)

    def conclude(self, run: Run) -> Point:
        run.k += 1
        raise Stop(Status.SMALL_STEP)


class ClassicHookeJeeves(HookeJeeves):
    """This is the published method. It explores around the pattern point too, and so gathers speed along a valley."""

    cut = 2.0

    def advance(self, here: Point) -> Point:
        point = here
        if self.pattern is not None:
            x = here.x + self.pattern
            point = explore(Point(here.objective, x, here.objective.value_or_inf(x)), self.steps)
        # A move of less than half a step is rounding, and following it would creep for ever.
        if not point.f < here.f or (abs(point.x - here.x) < self.steps / 2).all():
            point = explore(here, self.steps)
        self.pattern = None if point is here else point.x - here.x
        # Once the pattern is much longer than the steps, they grow, so that they can still turn it.
        if self.pattern is not None and (abs(self.pattern) > 100 * self.steps).any():
            self.steps = 2 * self.steps
        return point

    def conclude(self, run: Run) -> Point:
        """End the run, unless it stands on an oblique ridge.

        All steps along the axes fail on such a ridge too. So some oblique ones are tried, and one that pays becomes the
        pattern.
        """
        if (point := stop_rules.lower_nearby(run.point, run.tol)) is None:
            raise Stop(Status.CONVERGED)
        self.pattern = point.x - run.point.x
        self.steps = np.full(run.dim, abs(self.pattern).max() / 4)
        return point


def solve(run: Run, steps: Any) -> Status:
    run.iterate(ClassicHookeJeeves(run, steps), [stop_rules.unbounded])


METHODS = [
    Method(
        name="hooke-jeeves",
        summary="Pattern search along the axes.",
        citation=citations.HOOKE_JEEVES,
        solve=solve,
        options=(STEPS,),
        uses="values",
        tol=1e-8,
    )
]
