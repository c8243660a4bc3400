"""A trust-region method steps within a radius that grows and shrinks with its model's accuracy."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gkls2py.methods.components.linear import ShiftedNewton
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.sketch import Sketch, circle
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.differences import EPSILON
from gkls2py.support.arrays import Array

# Given a point and a radius, this returns the model's matrix, the step, and whether that ends on the boundary.
StepInRegion = Callable[[Point, float], tuple[Array, Array, bool]]


def cauchy(here: Point, radius: float) -> tuple[Array, Array, bool]:
    """Return the model's minimum along the negative gradient, within the radius."""
    g = here.g
    curvature = g @ here.h @ g
    to_boundary = radius / np.linalg.norm(g)
    inside = bool(curvature > 0 and g @ g / curvature < to_boundary)
    return here.h, -(g @ g / curvature if inside else to_boundary) * g, not inside


class Dogleg:
    """The step follows the path from the point to Cauchy's point and on to Newton's, as far as the radius allows."""

    def __init__(self, coarse: bool) -> None:
        self.shifted = ShiftedNewton(coarse)
        self.point: Point | None = None

    def __call__(self, here: Point, radius: float) -> tuple[Array, Array, bool]:
        g = here.g
        if here is not self.point:
            self.point = here  # After a rejected step only the radius has changed, so Newton's step is kept.
            self.matrix, self.newton = self.shifted(here.h, g)
        length = np.linalg.norm(self.newton)
        corner = -(g @ g / (g @ self.matrix @ g)) * g
        if length <= radius:
            step = self.newton
        elif np.linalg.norm(corner) >= radius:
            step = -radius * g / np.linalg.norm(g)
        else:
            # The second leg meets the boundary where |corner + t leg|² = radius², which is a quadratic in t.
            leg = self.newton - corner
            a = leg @ leg
            b = corner @ leg
            c = corner @ corner - radius * radius
            step = corner + (-b + np.sqrt(b * b - a * c)) / a * leg
        return self.matrix, step, bool(length >= radius)


@dataclass
class TrustRegion:
    """This makes one iteration of a trust-region method, as in algorithm 4.1 of Nocedal and Wright.

    Attributes:
        count_rejections: whether a rejected step is an iteration.
        reevaluate: whether each iteration evaluates its own point again, as GklsGUI's dogleg does.
        safeguarded: whether to trust the model where the gain is too small for the values to show.
    """

    propose: StepInRegion
    radius: float = 0.2
    max_radius: float = 0.5
    count_rejections: bool = False
    reevaluate: bool = False
    safeguarded: bool = False

    def __call__(self, run: Run) -> Point | None:
        here = run.point
        if self.reevaluate:
            here.f = run.objective.value(here.x)
        # Each rejection quarters the radius, so this ends in a step or in a stall.
        while (
            point := self.accept_or_reject(here, *self.propose(here, self.radius))
        ) is None and not self.count_rejections:
            pass
        return point

    def sketch(self, run: Run) -> Sketch:
        return Sketch("trust region", lines=[circle(run.point.x, self.radius)])

    def accept_or_reject(self, here: Point, matrix: Array, step: Array, on_boundary: bool) -> Point | None:
        """Return the new point, or None if the step is rejected.

        The radius follows the ratio of the true decrease to the one that the model predicted.
        """
        if not math.isfinite(here.f):
            raise Stop(Status.NOT_FINITE)
        linear = here.g @ step
        bend = step @ matrix @ step / 2
        x = here.x + step
        promised = -linear - bend if self.safeguarded else here.f - (here.f + linear + bend)
        if not promised > 0 or np.array_equal(x, here.x):
            raise Stop(Status.STALLED)
        point = Point(here.objective, x, here.objective.value_or_inf(x))
        # With this added to both gains, their ratio tends to 1 where the values differ by rounding alone.
        noise = 10 * EPSILON * abs(here.f) if self.safeguarded else 0.0
        ratio = (here.f - point.f + noise) / (promised + noise)
        # The limits 1/4, 3/4 and 1/5 are GklsGUI's. A ratio of NaN counts as a poor one.
        if not ratio >= 1 / 4:
            self.radius = min(float(np.linalg.norm(step)), self.radius * 2) / 4
        elif ratio > 3 / 4 and on_boundary:
            self.radius = min(2 * self.radius, self.max_radius)
        return point if ratio > 1 / 5 else None
