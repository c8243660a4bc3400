"""AGS is Strongin's algorithm of global search, along a curve that fills the box.

The trials cut the curve's parameter t, from 0 to 1, into intervals. Each iteration makes a trial in the interval that
is most likely to hold the minimum, by an estimate of how fast the function can change.
"""

import math
from functools import cache
from typing import Any, ClassVar

import numpy as np
from numba import from_dtype, types

from gkls2py.errors import InputError
from gkls2py.gkls.compile import entry_point, inlined, point_kernel
from gkls2py.gkls.parameters import PENALTY
from gkls2py.methods import citations
from gkls2py.methods.options import Option
from gkls2py.methods.partition.core import Exhausted, Rounds
from gkls2py.methods.partition.curve import point_on_curve
from gkls2py.methods.partition.declaration import partition_method
from gkls2py.support.arrays import Array
from gkls2py.support.memory import require_memory

USUAL_DENSITY = 12
FLOAT_BITS = 52  # The parameter t must tell all cells of the curve apart.
MOST_VARIABLES = 10
UNDEFINED_WEIGHT = 0.01  # An interval without any value is rated as a flat one of this share of its length.

# These are the columns of an interval. A value is NaN at the ends of the curve, and where the function has no finite
# one. The length is the n-th root of the width, which bounds a distance in the box. TRIAL is the t of its next trial.
CHARACTERISTIC, LEFT, RIGHT, LEFT_VALUE, RIGHT_VALUE, LENGTH, TRIAL = range(7)

STATE = np.dtype(
    [
        ("dim", np.int64),
        ("density", np.int64),
        ("reliability", np.float64),  # This is the papers' r.
        ("tol", np.float64),
        ("slope", np.float64),  # This is their μ: the steepest change that any interval has ever had.
        ("least", np.float64),
        ("queued", np.int64),
        ("shares", np.float64, MOST_VARIABLES),  # It is room for one point of the unit cube.
        ("low", np.float64, MOST_VARIABLES),
        ("high", np.float64, MOST_VARIABLES),
    ]
)


@inlined
def _characteristic(state: Any, interval: Array) -> float:
    """Return the papers' characteristic R. It is high where an interval is long, or has low values at its ends."""
    left, right, length = interval[LEFT_VALUE], interval[RIGHT_VALUE], interval[LENGTH]
    bound = state["reliability"] * (state["slope"] if state["slope"] > 0 else 1.0)
    if math.isnan(left) and math.isnan(right):
        return UNDEFINED_WEIGHT * length
    if math.isnan(left) or math.isnan(right):
        return 2 * length - 4 * ((right if math.isnan(left) else left) - state["least"]) / bound
    rise = (right - left) / bound
    return length + rise * rise / length - 2 * (left + right - 2 * state["least"]) / bound


@inlined
def _place_of_trial(state: Any, interval: Array) -> float:
    """Return the middle of an interval, moved towards its lower end. As r > 1, it stays inside."""
    middle = (interval[LEFT] + interval[RIGHT]) / 2
    rise = interval[RIGHT_VALUE] - interval[LEFT_VALUE]
    if math.isnan(rise) or rise == 0:
        return middle
    shift = math.copysign((abs(rise) / state["slope"]) ** float(state["dim"]), rise)
    return middle - shift / (2 * state["reliability"])


@inlined
def _swap(one: Array, other: Array) -> None:
    for column in range(len(one)):
        one[column], other[column] = other[column], one[column]


@inlined
def _sift_down(queue: Array, size: int, place: int) -> None:
    """Move an interval down the binary heap until none below it has a higher characteristic."""
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and queue[child + 1, CHARACTERISTIC] > queue[child, CHARACTERISTIC]:
            child += 1
        if queue[child, CHARACTERISTIC] <= queue[place, CHARACTERISTIC]:
            return
        _swap(queue[place], queue[child])
        place = child


@inlined
def _sift_up(queue: Array, place: int) -> None:
    """Move an interval up the binary heap until none above it has a lower characteristic."""
    while place > 0 and queue[(place - 1) // 2, CHARACTERISTIC] < queue[place, CHARACTERISTIC]:
        _swap(queue[place], queue[(place - 1) // 2])
        place = (place - 1) // 2


@inlined
def _append(state: Any, queue: Array, left: float, right: float, left_value: float, right_value: float) -> None:
    """Put a new interval behind the heap, and let it count for the slope."""
    interval = queue[state["queued"]]
    state["queued"] += 1
    interval[LEFT] = left
    interval[RIGHT] = right
    interval[LEFT_VALUE] = left_value
    interval[RIGHT_VALUE] = right_value
    interval[LENGTH] = (right - left) ** (1 / state["dim"])
    slope = abs(right_value - left_value) / interval[LENGTH]
    if slope > state["slope"]:
        state["slope"] = slope


@inlined
def _split(state: Any, queue: Array, chosen: Array, values: Array) -> None:
    """Cut the chosen intervals at their trials. If that changes the slope or the least value, all are rated again."""
    slope = state["slope"]
    least = state["least"]
    first_new = state["queued"]
    before = math.nan
    for i in range(len(values)):
        value = values[i] if abs(values[i]) < PENALTY else math.nan
        if value < state["least"]:
            state["least"] = value
        old = chosen[i]
        # The trials of the first iteration all lie in the one interval from 0 to 1, so each starts at the one before.
        is_first = math.isnan(old[LENGTH])
        _append(state, queue, old[LEFT], old[TRIAL], before if is_first else old[LEFT_VALUE], value)
        if not is_first or i == len(values) - 1:
            _append(state, queue, old[TRIAL], old[RIGHT], value, old[RIGHT_VALUE])
        before = value
    size = state["queued"]
    if state["slope"] == slope and state["least"] == least:
        for place in range(first_new, size):
            queue[place, CHARACTERISTIC] = _characteristic(state, queue[place])
            _sift_up(queue, place)
    else:
        for place in range(size - 1, -1, -1):
            queue[place, CHARACTERISTIC] = _characteristic(state, queue[place])
            _sift_down(queue, size, place)


@inlined
def _choose(state: Any, queue: Array, chosen: Array) -> int:
    """Move the best intervals out of the queue, and return their number. It is 0 once the best is shorter than tol."""
    count = 0
    while state["queued"] > 0 and count < len(chosen):
        interval = chosen[count]
        state["queued"] -= 1
        _swap(queue[0], queue[state["queued"]])
        _swap(queue[state["queued"]], interval)
        _sift_down(queue, state["queued"], 0)
        if interval[LENGTH] < state["tol"]:
            return 0
        interval[TRIAL] = _place_of_trial(state, interval)
        if interval[LEFT] < interval[TRIAL] < interval[RIGHT]:  # Otherwise it is too short to hold another float.
            count += 1
    return count


@point_kernel
def advance(states: Any, queue: Array, chosen: Array, values: Array, points: Array) -> int:
    """Take the values of the last trials, write the points of the next ones, and return their number."""
    state = states[0]
    count = len(chosen)
    if len(values):
        _split(state, queue, chosen, values)
        count = _choose(state, queue, chosen)
    shares = state["shares"][: state["dim"]]
    for i in range(count):
        point_on_curve(chosen[i, TRIAL], state["density"], shares)
        axis = 0
        for j in range(points.shape[1]):
            low, high = state["low"][j], state["high"][j]
            points[i, j] = low
            if low < high:
                points[i, j] = low * (1 - shares[axis]) + high * shares[axis]
                axis += 1
    return count


@cache
def _advance_entry() -> Any:
    matrix = types.float64[:, ::1]
    return entry_point(advance, (from_dtype(STATE)[::1], matrix, matrix, types.float64[:], matrix))


class Ags:
    """This is one run of AGS. Variables whose bounds are equal take no part in the curve."""

    uses_gradient: ClassVar[bool] = False

    def __init__(self, box: Array, tol: float, r: float, density: int | None, points: int) -> None:
        dim = int((box[:, 0] < box[:, 1]).sum())
        finest = FLOAT_BITS // dim
        if density is not None and density > finest:
            raise InputError(f"In {dim} variables, density must be at most {finest}; got {density}.")
        self.shape = points, len(box)
        self.state = np.zeros(1, STATE)
        self.state[["dim", "density", "reliability", "tol"]] = dim, density or min(USUAL_DENSITY, finest), r, tol
        self.state["least"] = math.inf
        self.state["low"][0, : len(box)] = box[:, 0]
        self.state["high"][0, : len(box)] = box[:, 1]

    def rounds(self) -> Rounds:
        """Give the points of each iteration, and take their values. The first points divide the curve evenly."""
        batch = self.shape[0]
        chosen = np.full((batch, TRIAL + 1), math.nan)
        chosen[:, LEFT] = np.arange(batch) / (batch + 1)
        chosen[:, TRIAL] = np.arange(1, batch + 1) / (batch + 1)
        chosen[:, RIGHT] = 1.0
        queue = np.empty((0, TRIAL + 1))
        values = np.empty(0)
        most_queued = 1  # Each trial adds one interval.
        step = _advance_entry()
        while True:
            if most_queued > len(queue):
                require_memory(3 * most_queued * (TRIAL + 1), f"AGS with {most_queued:,} trials", "Lower the budget.")
                queue = np.concatenate([queue, np.empty((most_queued + 1024, TRIAL + 1))])
            points = np.empty(self.shape)
            count = step(self.state, queue, chosen, values, points)
            if count == 0:
                raise Exhausted
            most_queued += count
            values = yield points if count == batch else points[:count]

    def new_outlines(self) -> list[Array]:
        """Return nothing to draw, because an interval of the curve is no box."""
        return []


METHODS = [
    partition_method(
        Ags,
        name="ags",
        summary="AGS: Strongin's global search along a space-filling curve.",
        citation=citations.AGS,
        max_dim=MOST_VARIABLES,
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
