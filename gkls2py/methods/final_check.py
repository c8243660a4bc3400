"""The one check of success. A run has converged only if nothing nearby is clearly lower.

A method's own test depends on the units of the variables and of the value. It can also be met at a maximum, on a kink
or on a stair of rounding. So this looks around, and where it finds a clearly lower point the method goes on from there.
"""

import math
from collections.abc import Callable

import numpy as np

from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.neighbourhood import Neighbourhood
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop

MOST_RESTARTS = 20
MOST_LOOKS = 6  # A look that finds a little is followed by another from there, up to this many in all.
LANCZOS_STEPS = 20  # Each costs one gradient.
LEAST_TOL = 1e-12  # A smaller tol, such as 0, would make the rounding of a long computation seem a lower point.

KEEPS_FALLING = (
    "The method stops again and again where clearly lower points lie nearby. Scale the variables and the values to "
    "sizes near 1, or on a function with kinks try nelder-mead."
)
NOT_CHECKED = "Only the method's own test was met. The check for lower points nearby was left out."


def unchecked(solve: Callable[[Run], Status], run: Run) -> Status:
    """Run a method, and say in the message of a success that it was not checked."""
    status = _status_of(solve, run)
    if status == Status.CONVERGED:
        run.note = NOT_CHECKED
    return status


def checked(solve: Callable[[Run], Status], method: Method, run: Run) -> Status:
    """Run a method, and return its status if that stands the check. Otherwise let it go on from the lower point."""
    objective = run.objective
    asked = run.tol
    by_differences = method.uses != "values" and not objective.problem.jac
    status = _status_of(solve, run)
    for _ in range(MOST_RESTARTS):
        if status == Status.STALLED and run.tol < asked and np.linalg.norm(run.point.g) <= asked:
            status = Status.CONVERGED  # It has failed only our sharper test.
        # A method that stalls on its first steps for differences gets a second chance, with steps that suit.
        may_have_wrong_steps = status == Status.STALLED and by_differences and objective.steps is None
        if not (status == Status.CONVERGED or may_have_wrong_steps) or not math.isfinite(run.point.f):
            return status
        stopped_at = run.point
        nfev, njev = objective.nfev, objective.njev
        try:
            around, is_refuted = _look_around(run, method, max(asked, LEAST_TOL))
        except Stop as stop:
            run.note = f"{stop} The method had stopped, but the check of its point was not finished. Raise the limit."
            return stop.status
        finally:
            run.check_nfev += objective.nfev - nfev
            run.check_njev += objective.njev - njev
        if not is_refuted and around.noise > asked and not around.uses_gradient:
            return _imprecise(run, around.noise)
        if not is_refuted and status == Status.CONVERGED:
            run.note = ""
            return status
        if method.is_global:
            run.note = "The search met its own test, but lower points lie nearby. Go on from here with a local method."
            return Status.FINISHED
        if run.k >= run.maxiter:
            return Status.MAXITER

        if by_differences:  # The method goes on with steps for differences that suit each variable's scale.
            objective.steps = np.maximum(around.difference_steps(), around.scales / 100)
        run.point = start = Point(objective, stopped_at.x, stopped_at.f)  # Its gradient is to be taken anew.
        if is_refuted:
            run.record(start := around.lowest)
        run.note = ""
        status = _status_of(solve, run)
        if is_refuted and status == Status.CONVERGED and run.point is start and method.uses != "values":
            # The gradient is below tol even on this slope, because the values are small. So the test must be sharper.
            run.tol = min(run.tol, float(np.linalg.norm(start.g))) / 1000
            status = _status_of(solve, run)
        if status == Status.STALLED and by_differences and around.noise > asked:
            return _imprecise(run, around.noise)
    run.note = KEEPS_FALLING
    return Status.STALLED if status == Status.CONVERGED else status


def _status_of(solve: Callable[[Run], Status], run: Run) -> Status:
    try:
        return solve(run)
    except Stop as stop:
        return stop.status


def _look_around(run: Run, method: Method, tol: float) -> tuple[Neighbourhood, bool]:
    """Search the surroundings of the run's point, and say whether they hold a clearly lower one.

    A point is clearly lower if it is lower by more than tol. Where the whole run has gained less than 1, the values may
    simply be small, so tol is multiplied by that gain. For a run that has not moved, any fall beyond rounding counts.
    """
    here = run.point
    first = run.start if method.uses_start else Point(run.objective, run.finite_box.mean(axis=1))
    gain = first.f - here.f if math.isfinite(first.f) else 1.0
    margin = tol * min(1.0, max(gain, 0.0))
    uses_gradient = method.uses != "values" and bool(run.objective.problem.jac)
    # A method that has gone downhill to where a given gradient is small stands on no kink.
    finds_kinks = not (uses_gradient and run.k > 0)
    # A method without gradients often stops on one. Gradient sampling needs more gradients than variables to see that.
    effort = max(LANCZOS_STEPS, 3 * min(run.dim, 15) + 4 if method.uses == "values" else 0)
    centre = here
    for _ in range(MOST_LOOKS):
        around = Neighbourhood(centre, margin, run.box, uses_gradient)
        around.search(here.f, tol, effort, finds_kinks)
        clearly = around.clear_fall(tol)
        if here.f - around.lowest.f > clearly:
            return around, True
        if centre.f - around.lowest.f <= clearly / 10:  # At this rate, the remaining looks cannot add up to a fall.
            break
        centre = around.lowest
    return around, False


def _imprecise(run: Run, noise: float) -> Status:
    run.note = (
        f"The objective's values move in steps of about {noise:.1g}, too coarse to show convergence to this tol. "
        f"Compute it more precisely, take off any large constant, give its gradient, or try tol={100 * noise:.0e}."
    )
    return Status.IMPRECISE
