"""Central differences at points of shape (..., n).

A step of None is chosen for each coordinate to balance rounding against truncation. A batched function is given all
the shifted points of one x in a single call.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py.support.arrays import Array

EPSILON = float(np.finfo(float).eps)
FIRST_STEP = EPSILON ** (1 / 3)
SECOND_STEP = EPSILON ** (1 / 4)


def _steps(x: Array, step: float | None, relative: float, least: Array | float = 0.0) -> Array:
    return np.maximum(relative * np.maximum(1.0, abs(x)), least) if step is None else np.full(x.shape, step)


def first_steps(x: Array, step: float | None, least: Array | float = 0.0) -> Array:
    return _steps(x, step, FIRST_STEP, least)


def either_side(function: Callable[[Array], Any], x: Array, steps: Array, batched: bool) -> tuple[Array, Array]:
    """The function one step back and one step on, the step back first, with the variable along a new last axis."""

    def moved(j: int, sign: int) -> Array:
        point = x.copy()
        point[..., j] += sign * steps[..., j]
        return point

    points = (moved(j, sign) for j in range(x.shape[-1]) for sign in (-1, 1))
    results = function(np.array(list(points))) if batched and x.size <= 200 else np.array([function(p) for p in points])
    results = results.transpose(*range(1, results.ndim), 0)
    return results[..., ::2], results[..., 1::2]


def gradient(value: Callable[[Array], Any], x: Array, batched: bool = False) -> Array:
    steps = first_steps(x, None)
    back, on = either_side(value, x, steps, batched)
    return (on - back) / (2 * steps)


def within_box(value: Callable[[Array], Any], x: Array, at_x: float, box: Array) -> Array:
    """The gradient at one point by one-sided differences, each towards the middle of the box."""
    free = np.flatnonzero(box[:, 0] < box[:, 1])
    low, high = box[free].T
    half_sides = high / 2 - low / 2
    steps = np.minimum(EPSILON**0.5 * np.maximum(abs(x[free]), half_sides), half_sides / 100)
    moved = np.tile(x, (len(free), 1))
    moved[range(len(free)), free] += np.where(x[free] < low + half_sides, steps, -steps)
    slopes = np.zeros(len(x))
    slopes[free] = (value(moved) - at_x) / (moved[range(len(free)), free] - x[free])
    return slopes


def hessian(slope: Callable[[Array], Array], x: Array, step: float | None = None, least: Array | float = 0.0) -> Array:
    """Column j is the change of the gradient along axis j. Only a given step leaves it unsymmetrized."""
    steps = _steps(x, step, SECOND_STEP, least)
    back, on = either_side(slope, x, steps, False)
    columns = (on - back) / (2 * steps[..., None, :])
    return (columns + columns.mT) / 2 if step is None else columns


def hessian_diagonal(value: Callable[[Array], Any], x: Array, batched: bool = False) -> Array:
    steps = _steps(x, None, SECOND_STEP)
    back, on = either_side(value, x, steps, batched)
    return (on - 2 * np.asarray(value(x))[..., None] + back) / steps**2
