"""Central differences. A step of None is chosen for each coordinate to balance rounding against truncation."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gkls2py.arrays import Array

EPSILON = float(np.finfo(float).eps)
FIRST_STEP, SECOND_STEP = EPSILON ** (1 / 3), EPSILON ** (1 / 4)


def _steps(x: Array, step: float | None, relative: float) -> Array:
    return relative * np.maximum(1.0, abs(x)) if step is None else np.full(len(x), step)


def _either_side(function: Callable[[Array], Any], x: Array, steps: Array, batched: bool) -> tuple[Array, Array]:
    """The function one step back and one step on along each axis, the step back first."""

    def moved(j: int, sign: int) -> Array:
        point = x.copy()
        point[j] += sign * steps[j]
        return point

    points = (moved(j, sign) for j in range(len(x)) for sign in (-1, 1))
    results = function(np.array(list(points))) if batched and len(x) <= 200 else np.array([function(p) for p in points])
    return results[::2], results[1::2]


def gradient(value: Callable[[Array], Any], x: Array, step: float | None = None, batched: bool = False) -> Array:
    steps = _steps(x, step, FIRST_STEP)
    back, on = _either_side(value, x, steps, batched)
    return (on - back) / (2 * steps)


def hessian(slope: Callable[[Array], Array], x: Array, step: float | None = None) -> Array:
    """Column j is the change of the gradient along axis j. Only a chosen step leaves it unsymmetrized."""
    steps = _steps(x, step, SECOND_STEP)
    back, on = _either_side(slope, x, steps, False)
    columns = (on - back).T / (2 * steps)
    return (columns + columns.T) / 2 if step is None else columns


def hessian_diagonal(value: Callable[[Array], Any], x: Array, batched: bool = False) -> Array:
    steps = _steps(x, None, SECOND_STEP)
    back, on = _either_side(value, x, steps, batched)
    return (on - 2 * value(x) + back) / steps**2
