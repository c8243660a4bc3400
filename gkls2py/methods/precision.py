"""Whether a claim of success survives the rounding in the objective's values.

A function that is computed in single precision, rounded, or lifted by a huge constant is a staircase. On a stair all
differences are zero, which looks like a minimum. So where a method ends on level ground, this measures the stairs.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gkls2py.methods.components.stop_rules import lower_nearby
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.problems.differences import FIRST_STEP
from gkls2py.support.arrays import Array

GROWTH = 4.0  # of a step that shows no change
MOST_MEASURED, BISECTIONS = 3, 40  # the axes on which a stair's height is measured, and the halvings for each
MOST_RESTARTS = 3


@dataclass(frozen=True)
class Stairs:
    """`widths` has, for each variable, the first step that changes the value, and 0 where the least one tried did."""

    height: float
    widths: Array


def _change(run: Run, axis: int, step: float) -> float:
    """The smaller change of the value at this distance along an axis, of the sides that lie in the box."""
    changes = [math.inf]
    for move in (-step, step):
        x = run.point.x.copy()
        x[axis] += move
        if run.box is None or run.box[axis, 0] <= x[axis] <= run.box[axis, 1]:
            changes.append(abs(run.objective.height(x) - run.point.f))
    return min(changes)


def _smallest_change(run: Run, axis: int, level: float, changed: float) -> float:
    """At a stair's edge the change stays, however near the edge it is taken. At a true plateau's it vanishes."""
    smallest = _change(run, axis, changed)
    for _ in range(BISECTIONS):
        middle = (level + changed) / 2
        if change := _change(run, axis, middle):
            changed = middle
            smallest = min(smallest, change)
        else:
            level = middle
    return smallest


def _measure(run: Run, least_step: float) -> Stairs:
    here = run.point
    scales = np.maximum(1.0, abs(run.point.x))
    sloping = run.objective.sloping_axes(here) if least_step == FIRST_STEP else np.zeros(run.dim, bool)
    widths = np.zeros(run.dim)
    heights = list[float]()
    for axis in np.flatnonzero(~sloping).tolist():
        step = first = least_step * scales[axis]
        while step < scales[axis] and not _change(run, axis, step):
            step *= GROWTH
        if step > first:
            widths[axis] = min(step, scales[axis])
        if first < step < scales[axis] and len(heights) < MOST_MEASURED:
            heights.append(_smallest_change(run, axis, step / GROWTH, step))
    rounding = math.ulp(here.f)
    if (widths == scales).all() and np.float32(here.f) == np.float64(here.f):  # nothing but its bits to go by
        rounding = float(np.spacing(abs(np.float32(here.f))))
    return Stairs(max([rounding, *filter(math.isfinite, heights)]), widths)


def _ending(solve: Callable[[Run], Status], run: Run) -> Status:
    try:
        return solve(run)
    except Stop as stop:
        return stop.status


def _imprecise(run: Run, stairs: Stairs, enough: float) -> Status:
    run.note = (
        f"The objective's values move in steps of about {stairs.height:.1g}, too coarse to show convergence to this "
        f"tol. Compute it more precisely, take off any large constant, give its gradient, or try tol={enough:.0e}."
    )
    return Status.IMPRECISE


def _check_position(run: Run, status: Status) -> Status:
    """For a method that compares values: it cannot place a minimum more finely than a stair is wide."""
    scales = np.maximum(1.0, abs(run.point.x))
    stairs = _measure(run, FIRST_STEP)
    is_visible = stairs.height > 2 * run.tol * FIRST_STEP
    if is_visible and (stairs.widths > GROWTH * math.sqrt(run.tol) * scales).any():
        unused = stairs.widths == scales  # a variable that changes nothing is no fault, unless the stairs hide it
        if (stairs.widths[~unused] > GROWTH * math.sqrt(run.tol) * scales[~unused]).any() or stairs.height > run.tol:
            return _imprecise(run, stairs, min(1.0, (stairs.widths / scales).max()) ** 2)
    return status


def _check_gradient(solve: Callable[[Run], Status], run: Run, status: Status) -> Status:
    """For a gradient by differences: suit the steps to the stairs, run on, and believe only what the steps resolve."""
    asked = run.tol
    for restart in range(MOST_RESTARTS + 1):
        scales = np.maximum(1.0, abs(run.point.x))
        stairs = _measure(run, FIRST_STEP if status == Status.CONVERGED else FIRST_STEP / GROWTH**5)
        steps = np.maximum(FIRST_STEP * scales, run.objective.least_steps)
        level = stairs.widths > 0
        resolution = float((stairs.height / (2 * steps[level])).max(initial=0.0))
        if resolution <= asked and run.tol == asked:
            return status
        suited = np.cbrt(stairs.widths**2 * scales)  # balances the stairs against the error of a long difference
        if status == Status.STALLED:  # probably on a slope, where a stair is narrower than at a minimum
            suited = np.maximum(suited, np.minimum(np.cbrt(stairs.widths * scales**2), scales / 20))
        if restart == MOST_RESTARTS or (suited <= 2 * steps).all():
            break
        run.objective.least_steps = steps = np.maximum(steps, suited)
        run.tol = max(asked, math.hypot(*(stairs.height / (2 * steps[level]))))
        run.point = Point(run.objective, run.point.x, run.point.f)
        run.note = ""
        if (status := _ending(solve, run)) not in (Status.CONVERGED, Status.STALLED):
            return status
    return _imprecise(run, stairs, 3 * max(resolution, run.tol))


def checked(solve: Callable[[Run], Status], uses_gradient: bool, is_global: bool, run: Run) -> Status:
    """The method's own status, unless rounding makes it doubtful."""
    status = _ending(solve, run)
    if status not in (Status.CONVERGED, Status.STALLED) or (uses_gradient and run.objective.problem.jac):
        return status
    if not math.isfinite(run.point.f):
        return status
    if uses_gradient:
        return _check_gradient(solve, run, status)
    if status == Status.CONVERGED and is_global and lower_nearby(run.point, run.tol, run.box):
        run.note = "The search met its own test, but lower points lie nearby. Go on from here with a local method."
        return Status.FINISHED
    return _check_position(run, status) if status == Status.CONVERGED else status
