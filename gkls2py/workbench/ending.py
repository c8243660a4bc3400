"""Where a run really ended, from a look at the function around its last point."""

from enum import StrEnum

import numpy as np

from gkls2py.problems.problem import Problem, known_minimum
from gkls2py.support.arrays import Array

NEAR = 5e-3  # to a stationary point, in units of 1 or of the point's largest coordinate
ANGLES = np.linspace(0, 2 * np.pi, 360, endpoint=False)


class Ending(StrEnum):
    GLOBAL = "global minimum"
    LOCAL = "local minimum"
    MINIMUM = "a minimum"  # of a function whose global minimum is not known
    SADDLE = "saddle"
    MAXIMUM = "maximum"
    NONE = "no minimum"

    @property
    def is_minimum(self) -> bool:
        return self in (Ending.GLOBAL, Ending.LOCAL, Ending.MINIMUM)


def ending_of(problem: Problem, x: Array) -> Ending:
    reach = NEAR * max(1.0, abs(x).max())
    if problem.minimizers is not None and len(problem.minimizers) > 1:
        reach = min(reach, np.sort(np.linalg.norm(problem.minimizers - x, axis=1))[1] / 10)
    nearest = problem.nearest_minimizer(x)
    if nearest and nearest[0] <= reach:
        return Ending.GLOBAL if nearest[2] else Ending.LOCAL
    ending = _observed(problem, x, reach)
    lowest = known_minimum(problem)
    if ending == Ending.MINIMUM and lowest is not None and problem(x) > lowest + NEAR * max(1.0, abs(lowest)):
        return Ending.LOCAL
    return ending


def _observed(problem: Problem, x: Array, reach: float) -> Ending:
    """From the values on a small circle around x, or around the end of a short Newton step from it."""
    gradient, hessian = problem.gradient(x), problem.hessian(x)
    directions = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
    centre = x
    is_stationary = False
    if np.isfinite(gradient).all() and np.isfinite(hessian).all():
        curvatures, axes = np.linalg.eigh(hessian)
        directions = np.vstack([directions, axes.T, -axes.T])  # a narrow valley lies between any fixed ones
        slopes = gradient @ axes
        step = axes @ np.where(slopes == 0, 0, slopes / curvatures)
        if np.linalg.norm(step) <= reach:
            slope_there = np.linalg.norm(problem.gradient(x - step))
            is_stationary = bool(slope_there <= max(1e-6, np.linalg.norm(gradient) / 10))
            centre = x - step if is_stationary else x
    rises = problem(centre + reach * directions) - problem(centre)
    rises_somewhere = (rises > 0).any()
    falls_somewhere = (rises < 0).any()
    if rises_somewhere and (rises >= 0).all():
        return Ending.MINIMUM
    if is_stationary and falls_somewhere:
        return Ending.SADDLE if rises_somewhere else Ending.MAXIMUM
    return Ending.NONE
