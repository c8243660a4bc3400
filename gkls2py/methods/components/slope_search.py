"""This line search brackets a minimum, and narrows the bracket until the slope is nearly flat."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gkls2py.methods.components.line import Line, golden_section
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.differences import EPSILON


class Trial:
    """This is one step along a line. Its slope is evaluated only when it is asked for."""

    def __init__(self, line: Line, t: float) -> None:
        self.t = np.float64(t)
        self.direction = line.direction
        self.point = line.at(t) if t else line.start
        self.f = self.point.f

    @cached_property
    def slope(self) -> float:
        return self.point.g @ self.direction if math.isfinite(self.f) else np.float64(math.nan)  # type: ignore[return-value]


def cubic(a: Trial, b: Trial) -> float:
    """Return the minimum of the cubic with the values and slopes of both trials, by Davidon's formula."""
    z = 3 * (a.f - b.f) / (b.t - a.t) + a.slope + b.slope
    w = np.sqrt(z * z - a.slope * b.slope)
    return b.t - (b.t - a.t) * (b.slope + w - z) / (b.slope - a.slope + 2 * w)


def quadratic(a: Trial, b: Trial) -> float:
    """Return the minimum of the parabola with the values of both trials and the slope of the first."""
    q = (b.t - a.t) * a.slope + a.f - b.f
    return (2 * a.t * (a.f - b.f) + a.slope * (b.t * b.t - a.t * a.t)) / (2 * q)


INTERPOLATIONS = {"cubic": cubic, "quadratic": quadratic}


@dataclass
class SlopeSearch:
    """This line search ends at a step that lowers the value and meets Wolfe's strong condition on the slope.

    Attributes:
        sectioning: "cubic", "quadratic" or "golden".
        sigma: a step is flat if its slope is at most this share of the first.
        growth: how fast the bracket grows.
        safeguarded: off, this is the search behind the printed tables. On, it tries better first steps, keeps trials
            away from the bracket's ends, and goes by slopes where values differ by rounding alone.
    """

    sectioning: str
    sigma: float
    growth: float
    max_trials: int
    golden_ratio: float
    safeguarded: bool

    def first_step(self, line: Line, start: Trial) -> float:
        """Return the first step to try: the minimum of a parabola that gains as much as the last iteration did."""
        decrease = line.last_decrease
        if not self.safeguarded:  # The RPROP comparison expects its first iteration to gain 0.01% of the value.
            return -2 * (1e-4 * max(abs(start.f), 1e-8) if decrease == math.inf else decrease) / start.slope
        if line.has_length:
            return 1.0
        # Expect the last decrease again, but do not leap: after a large one that could land in another valley.
        stride = max(1.0, abs(line.start.x).max()) / abs(line.direction).max()
        if 100 * EPSILON * abs(start.f) < decrease < math.inf:
            return min(-2 * decrease / start.slope, stride / 2)
        return stride / 10

    def __call__(self, line: Line) -> Point:
        a = best = start = Trial(line, 0.0)
        if not math.isfinite(start.f):
            raise Stop(Status.NOT_FINITE)
        # Near a minimum, values differ by rounding alone. Within this margin the slope decides.
        noise = 1e-10 * abs(start.f) if self.safeguarded else 0.0
        # The minimum lies beyond a, where the slope is negative, and before b. Until there is a b, the step grows.
        b = None
        t = self.first_step(line, start)
        for _ in range(self.max_trials):
            trial = Trial(line, t)
            best = trial if trial.f < best.f else best
            if trial.f >= (start.f if b is None else a.f) + noise:
                b = trial
            elif abs(trial.slope) <= -self.sigma * start.slope:
                return trial.point
            elif not trial.slope < 0:
                b = trial
            elif b is None:
                a, t = trial, self.extrapolate(a, trial)
                continue
            else:
                a = trial
            if self.sectioning == "golden":
                return self.golden(line, a, b)
            t = self.interpolate(a, b)
            if self.safeguarded and not a.t < t < b.t:
                break
        if best is start:
            raise Stop(Status.STALLED)
        line.exhausted = True
        return best.point

    def extrapolate(self, a: Trial, b: Trial) -> float:
        growth = self.growth
        if self.safeguarded and b.slope > a.slope:
            # This aims at the step where a straight line through the two slopes is 0, within limits on either side.
            growth = min(max(b.slope / (a.slope - b.slope), 0.1), 5 * growth)
        return b.t + growth * (b.t - a.t)

    def interpolate(self, a: Trial, b: Trial) -> float:
        t = INTERPOLATIONS[self.sectioning](a, b)
        if not a.t < t < b.t:
            return (a.t + b.t) / 2
        # A trial at the very end of the bracket would hardly shorten it.
        margin = (b.t - a.t) / 20 if self.safeguarded else 0.0
        return min(max(t, a.t + margin), b.t - margin)

    def golden(self, line: Line, a: Trial, b: Trial) -> Point:
        # Values cannot place a minimum more finely than the square root of the machine's precision.
        share = 1e-8 if self.safeguarded else 1e-8 / abs(b.t - a.t)
        steps = int(math.log(share) / math.log(self.golden_ratio)) + 1 if 0 < share < math.inf else 0
        end, *inner = golden_section(line, a.t, b.t, self.golden_ratio, steps, remeasure=True)
        point = line.at(min(inner, key=lambda pair: pair[1])[0] if self.safeguarded else end)
        if not point.f < line.start.f:
            raise Stop(Status.STALLED)
        return point
