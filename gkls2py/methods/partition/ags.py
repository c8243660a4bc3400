"""AGS: Strongin's algorithm of global search, along a curve that fills the box.

The trials cut the curve's parameter, from 0 to 1, into intervals. Each iteration makes a trial in the interval that is
most likely to hold the minimum, by an estimate of how fast the function can change.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np

from gkls2py.errors import InputError
from gkls2py.gkls.parameters import PENALTY
from gkls2py.methods.options import Option
from gkls2py.methods.partition.core import Exhausted, Rounds
from gkls2py.methods.partition.curve import point_on_curve
from gkls2py.methods.partition.declaration import partition_method
from gkls2py.support.arrays import Array

USUAL_DENSITY = 12
FLOAT_BITS = 52  # The parameter t must tell all cells of the curve apart.
UNDEFINED_WEIGHT = 0.01  # An interval without any value is rated as a flat one of this share of its length.


class Interval(NamedTuple):
    """A piece of the curve. A value is None at the ends of the curve, and where the function has no finite one."""

    left: float
    right: float
    left_value: float | None
    right_value: float | None
    length: float  # This is the n-th root of its width, which bounds a distance in the box.


class Ags:
    """One search. `slope` is the papers' μ: the steepest change that any interval has ever had."""

    with_slopes = False

    def __init__(self, box: Array, tol: float, r: float, density: int | None, points: int) -> None:
        self.corner = box[:, 0]
        self.free = np.flatnonzero(box[:, 0] < box[:, 1])
        self.low, self.high = box[self.free].T
        self.dim = len(self.free)
        finest = FLOAT_BITS // self.dim
        if density is not None and density > finest:
            raise InputError(f"In {self.dim} variables, density must be at most {finest}; got {density}.")
        self.density = density or min(USUAL_DENSITY, finest)
        self.tol = tol
        self.reliability = r
        self.batch = points
        self.slope = 0.0
        self.least = math.inf
        self.queue: list[tuple[float, Interval]] = []  # It is a heap with the highest rating first.

    def rounds(self) -> Rounds:
        places = [i / (self.batch + 1) for i in range(1, self.batch + 1)]
        values = _defined((yield self._points(places)))
        ends, at_ends = [0.0, *places, 1.0], [None, *values, None]
        self._add([self._interval(*ends[i : i + 2], *at_ends[i : i + 2]) for i in range(self.batch + 1)], values)
        while chosen := self._choose():
            values = _defined((yield self._points([t for t, _ in chosen])))
            halves = []
            for (t, old), value in zip(chosen, values, strict=True):
                halves.append(self._interval(old.left, t, old.left_value, value))
                halves.append(self._interval(t, old.right, value, old.right_value))
            self._add(halves, values)
        raise Exhausted

    def new_outlines(self) -> list[Array]:
        """Return nothing to draw, because an interval of the curve is no box."""
        return []

    def _points(self, places: list[float]) -> Array:
        shares = np.array([point_on_curve(t, self.dim, self.density) for t in places])
        free = self.low * (1 - shares) + self.high * shares
        if self.dim == len(self.corner):
            return free
        points = np.tile(self.corner, (len(places), 1))
        points[:, self.free] = free
        return points

    def _interval(self, left: float, right: float, left_value: float | None, right_value: float | None) -> Interval:
        return Interval(left, right, left_value, right_value, (right - left) ** (1 / self.dim))

    def _add(self, intervals: list[Interval], new_values: list[float | None]) -> None:
        """Queue new intervals. If they change the slope or the least value, every interval is rated again."""
        before = self.slope, self.least
        self.least = min([self.least, *(value for value in new_values if value is not None)])
        for _, _, left_value, right_value, length in intervals:
            if left_value is not None and right_value is not None:
                self.slope = max(self.slope, abs(right_value - left_value) / length)
        if (self.slope, self.least) != before:
            self.queue = [(-self._rating(interval), interval) for _, interval in self.queue]
            heapq.heapify(self.queue)
        for interval in intervals:
            heapq.heappush(self.queue, (-self._rating(interval), interval))

    def _rating(self, interval: Interval) -> float:
        _, _, left_value, right_value, length = interval
        bound = self.reliability * (self.slope or 1.0)
        if left_value is None or right_value is None:
            value = right_value if left_value is None else left_value
            return UNDEFINED_WEIGHT * length if value is None else 2 * length - 4 * (value - self.least) / bound
        rise = (right_value - left_value) / bound
        return length + rise * rise / length - 2 * (left_value + right_value - 2 * self.least) / bound

    def _choose(self) -> list[tuple[float, Interval]]:
        """Take the best intervals from the queue, each with the place of its trial, or none once one is below tol."""
        chosen: list[tuple[float, Interval]] = []
        while self.queue and len(chosen) < self.batch:
            _, interval = heapq.heappop(self.queue)
            if interval.length < self.tol:
                return []
            t = (interval.left + interval.right) / 2
            if interval.left_value is not None and interval.right_value is not None:
                rise = interval.right_value - interval.left_value
                t -= math.copysign((abs(rise) / (self.slope or 1.0)) ** self.dim, rise) / (2 * self.reliability)
            if interval.left < t < interval.right:  # Otherwise it is too short to hold another float.
                chosen.append((t, interval))
        return chosen


def _defined(values: Array) -> list[float | None]:
    return [value if abs(value) < PENALTY else None for value in values.tolist()]


METHODS = [
    partition_method(
        Ags,
        name="ags",
        summary="AGS: Strongin's global search along a space-filling curve.",
        citation="Strongin and Sergeyev, Global Optimization with Non-Convex Constraints, Kluwer (2000)",
        max_dim=10,
        options=(
            Option(
                "r",
                5.0,
                "The reliability. A larger one searches more globally. Too small an r can miss the minimum for good.",
                kind=float,
                low=1,
                strict=True,
            ),
            Option(
                "density",
                None,
                "The curve halves each side this many times. By default that is 12, or 52 / n if this is less.",
                kind=int,
                low=1,
                high=FLOAT_BITS,
            ),
            Option(
                "points", 1, "The trials of one iteration, which are made as one batch.", kind=int, low=1, high=10_000
            ),
        ),
    )
]
