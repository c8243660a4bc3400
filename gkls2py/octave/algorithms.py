"""Methods from a user's .m solvers and GklsGUI algorithms."""

import math
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.errors import InputError, finite_number
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.solver_run import solver_method
from gkls2py.methods.status import Status
from gkls2py.octave.m_files import m_file, role
from gkls2py.octave.relay import Relay
from gkls2py.octave.session import TIMEOUT, call, forget_functions
from gkls2py.support.arrays import Array


def algorithm(file: str | Path, *, timeout: float = TIMEOUT) -> Method:
    """Return the method in a .m file, for `minimize(method=...)`.

    The file is a solver `function name(f, bounds)`, or an algorithm `function p = Name(p)` that is written against
    GklsGUI's calls. `timeout` limits the whole run, in seconds.
    """
    path = m_file(file)
    timeout = finite_number("timeout", timeout, 0)
    forget_functions()
    if (declared := role(path)) in ("no inputs", "script"):
        raise InputError(
            f"{path.name} must start with: function {path.stem}(f, bounds), or function p = {path.stem}(p)"
        )
    if declared in ("solver", "several inputs"):

        def search(f: Any, bounds: Any, budget: float, seed: int) -> None:
            with Relay(f.dim, lambda order, x: (f, f.gradient, f.hessian)[order](x)) as relay:
                arguments = (path.stem, *relay.names, np.array(bounds), seed)
                call("gkls2py_remote_solver", *arguments, file=path, timeout=timeout, attend=relay.serve)

        return solver_method(path.stem, search, uses_start=False)
    return Method(
        name=path.stem, summary=f"Your {path.name}.", solve=partial(_solve, path, timeout), maxiter=200, is_legacy=True
    )


class _GklsGuiCalls:
    """A server for the requests of a GklsGUI algorithm, whose codes are those of problemQuantity.m.

    The codes 0 to 2 ask for the value, the gradient or the Hessian without counting it, and 10 to 12 count it.
    """

    NEXT_POINT = 3
    COUNTED = 10

    def __init__(self, run: Run) -> None:
        self.run = run
        self.latest = run.point
        self.started = False

    def __call__(self, code: int, x: Array) -> Any:
        run = self.run
        objective = self.run.objective
        point = next((known for known in (self.latest, run.point) if np.array_equal(known.x, x)), Point(objective, x))
        self.latest = point
        if code >= self.COUNTED:
            order = code - self.COUNTED
            result = objective.quantity(order, x)
            setattr(point, ("f", "g", "h")[order], result)  # The point keeps it, for the path and the final status.
            return result
        if code == self.NEXT_POINT:
            if self.started:  # The first point of the path is the start, and no iteration.
                run.record(point)
            self.started = True
        elif code:
            return objective.problem.gradient(x) if code == 1 else objective.problem.hessian(x)
        return point.peek()


def _solve(path: Path, timeout: float, run: Run) -> Status:
    """Run a GklsGUI algorithm in Octave on the run's problem, and return its status."""
    problem = run.objective.problem
    known = np.empty((0, run.dim)) if problem.minimizers is None else problem.minimizers
    minima = np.column_stack([problem(known) if len(known) else [], known])
    with Relay(run.dim, _GklsGuiCalls(run)) as relay:

        def attend() -> None:
            relay.serve()
            run.objective.check_time()

        arguments = (path.stem, *relay.names, run.point.x, run.tol, float(run.maxiter), minima)
        ended = call("gkls2py_algorithm", *arguments, file=path, timeout=timeout, attend=attend)
    if isinstance(ended, str) and ended in list(Status):
        return Status(ended)  # type: ignore[call-arg]
    if run.k >= run.maxiter:
        return Status.MAXITER
    # The algorithm does not say why it returned, so its own last gradient is the only evidence.
    return Status.CONVERGED if run.point.knows("g") and math.hypot(*run.point.g) <= run.tol else Status.FINISHED
