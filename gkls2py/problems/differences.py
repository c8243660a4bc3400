"""This module takes central differences at points of shape (..., n).

The usual steps balance rounding against truncation for variables and values of sizes near 1. A batched function is
given all the shifted points of one x in a single call.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py.support.arrays import Array

EPSILON = float(np.finfo(float).eps)
# A central difference errs by h² from truncation and by eps / h from rounding, which balance at the cube root. For a
# second difference it is the fourth root.
FIRST_STEP = EPSILON ** (1 / 3)
SECOND_STEP = EPSILON ** (1 / 4)


def usual_steps(x: Array, relative: float) -> Array:
    return relative * np.maximum(1.0, abs(x))


def _either_side(function: Callable[[Array], Any], x: Array, ends: tuple[Array, Array], batched: bool) -> Array:
    """Return the function with each variable in turn at both of its ends. They alternate along a new last axis."""

    def moved(j: int, end: Array) -> Array:
        point = x.copy()
        point[..., j] = end[..., j]
        return point

    points = (moved(j, end) for j in range(x.shape[-1]) for end in ends)
    is_one_call = batched and x.size <= 200  # All shifted points together have 2 n² coordinates.
    results = function(np.array(list(points))) if is_one_call else np.array([function(p) for p in points])
    return results.transpose(*range(1, results.ndim), 0)


def quotients(
    function: Callable[[Array], Any], x: Array, steps: Array, batched: bool = False, box: Array | None = None
) -> Array:
    """Return the change of a function along each variable, in a new last axis. No step leaves the box."""
    back, on = x - steps, x + steps
    widths = 2 * steps
    if box is not None:
        back, on = np.clip([back, on], *box.T)
        widths = np.where(on > back, on - back, np.inf)  # A fixed variable has no slope.
    results = _either_side(function, x, (back, on), batched)
    return (results[..., 1::2] - results[..., ::2]) / (widths if results.ndim == x.ndim else widths[..., None, :])


def gradient(value: Callable[[Array], Any], x: Array, batched: bool = False) -> Array:
    return quotients(value, x, usual_steps(x, FIRST_STEP), batched)


def within_box(value: Callable[[Array], Any], x: Array, at_x: float, box: Array) -> Array:
    """Return the gradient at one point by one-sided differences, each towards the middle of the box."""
    free = np.flatnonzero(box[:, 0] < box[:, 1])
    low, high = box[free].T
    half_sides = high / 2 - low / 2
    # For a one-sided difference, truncation and rounding balance at the square root of the precision.
    steps = np.minimum(EPSILON**0.5 * np.maximum(abs(x[free]), half_sides), half_sides / 100)
    moved = np.tile(x, (len(free), 1))
    moved[range(len(free)), free] += np.where(x[free] < low + half_sides, steps, -steps)
    slopes = np.zeros(len(x))
    slopes[free] = (value(moved) - at_x) / (moved[range(len(free)), free] - x[free])
    return slopes


def hessian(slope: Callable[[Array], Array], x: Array, steps: Array | None = None, box: Array | None = None) -> Array:
    """Return the symmetric part of the gradient's change along the variables."""
    columns = quotients(slope, x, usual_steps(x, SECOND_STEP) if steps is None else steps, box=box)
    return (columns + columns.mT) / 2


def hessian_diagonal(value: Callable[[Array], Any], x: Array, batched: bool = False) -> Array:
    steps = usual_steps(x, SECOND_STEP)
    results = _either_side(value, x, (x - steps, x + steps), batched)
    return (results[..., 1::2] - 2 * np.asarray(value(x))[..., None] + results[..., ::2]) / steps**2
