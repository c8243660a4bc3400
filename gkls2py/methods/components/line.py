"""This module has the function along one direction, and the step rules that use its values alone."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gkls2py.methods.components.stop_rules import UNBOUNDED_SIZE
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array

OPTIM_RATIO = 0.618034  # These six digits are part of optim's definition.


@dataclass
class Line:
    """This is the objective along one direction from a start, as a function of the step t."""

    start: Point
    direction: Array
    has_length: bool = False  # This says whether a step of 1 is a good first try.
    last_decrease: float = math.inf
    exhausted: bool = False  # A search that runs out of trials sets this.

    def x(self, t: float) -> Array:
        point = t * self.direction
        point += self.start.x
        return point

    def at(self, t: float) -> Point:
        """Return the point at step t, with its value. Any value that is not finite becomes +∞."""
        x = self.x(t)
        return Point(self.start.objective, x, self.start.objective.value_or_inf(x))

    def __call__(self, t: float) -> float:
        return self.at(t).f


StepRule = Callable[[Line], Point]


def armijo(line: Line) -> Point:
    """Return the next point by GklsGUI's form of Armijo's rule.

    It doubles a step of 0.1 while that gains half of what the slope promises, and then halves it until it does again.
    """
    start = line.start
    slope = line.direction @ start.g / 2
    if not -math.inf < slope < 0:
        raise Stop(Status.STALLED)
    start.f = start.objective.value(start.x)
    if not math.isfinite(start.f):
        raise Stop(Status.NOT_FINITE)
    t = 0.1
    while line(t) <= start.f + slope * t:
        t *= 2
        if t > UNBOUNDED_SIZE:
            raise Stop(Status.UNBOUNDED)
    while True:
        t /= 2
        if np.array_equal(line.x(t), start.x):
            raise Stop(Status.STALLED)
        if (point := line.at(t)).f <= start.f + slope * t:
            return point


def golden_section(
    line: Line, a: float, b: float, ratio: float, steps: int, remeasure: bool
) -> tuple[float, tuple[float, float], tuple[float, float]]:
    """Narrow [a, b] by golden section. Return its left end, and the two inner pairs of a step and its value.

    A rounded ratio makes the interval drift from its nominal length; `remeasure` places points by the true one.
    """
    reach = ratio * (b - a)
    left = (b - reach, line(b - reach))
    right = (a + reach, line(a + reach))
    for _ in range(steps):
        lower_left = left[1] < right[1]
        if lower_left:
            b = right[0]
        else:
            a = left[0]
        reach = ratio * (b - a if remeasure else reach)
        if lower_left:
            right = left
            left = (b - reach, line(b - reach))
        else:
            left = right
            right = (a + reach, line(a + reach))
    return a, left, right


def doubling_bracket(line: Line, scale: float) -> tuple[float, float, float]:
    """Return three steps that enclose a minimum, found by doubling as optim does. It also sets the start's value."""
    a = 0.0
    stride = scale
    line.start.f = value = line(0.0)
    while True:
        stride *= 2
        b = a + stride
        if not (next_value := line(b)) < value:
            break
        a = b
        value = next_value
        if a > UNBOUNDED_SIZE:
            raise Stop(Status.UNBOUNDED)
    middle = (a + b) / 2
    return (a - stride / 2, a, middle) if line(middle) > value else (a, middle, b)


def optim_section(line: Line, a: float, b: float, tol: float) -> tuple[float, float]:
    """Return the best step in [a, b] and its value, by golden section with optim's number of steps."""
    steps = 0
    reach = OPTIM_RATIO * (b - a)
    while OPTIM_RATIO * tol < reach < math.inf and reach * OPTIM_RATIO < reach:
        steps += 1
        reach *= OPTIM_RATIO
    _, left, right = golden_section(line, a, b, OPTIM_RATIO, steps, remeasure=False)
    best = right if left[1] > right[1] else left
    middle = (best[0] + right[0]) / 2
    return best if (value := line(middle)) > best[1] else (middle, value)


def optim_step(line: Line, err: float) -> tuple[float, float]:
    """Return the step of optim's line search and its value. While it ends uphill, it is tried again more finely."""
    scale = err
    length = math.hypot(*line.direction)
    while True:
        a, _, b = doubling_bracket(line, scale)
        t, value = optim_section(line, a, b, scale / 5)
        if value <= line.start.f:
            return t, value
        if not scale * length > err:
            return 0.0, line.start.f
        scale /= 10
