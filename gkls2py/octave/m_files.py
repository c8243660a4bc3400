"""A user's .m objective as a problem, and a user's .m algorithm as a method."""

import math
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.arrays import Array
from gkls2py.errors import InputError, finite_number, missing_file
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.status import Status
from gkls2py.octave.relay import Relay
from gkls2py.octave.session import TIMEOUT, call
from gkls2py.problems.problem import Problem


def m_file(file: str | Path) -> Path:
    path = Path(file)
    if not path.is_file():
        raise missing_file(file)
    if not re.fullmatch(r"[A-Za-z]\w*\.m", path.name, re.ASCII):
        raise InputError(f"Octave cannot call {path.name}. Name it with letters, digits and _ only, ending in .m.")
    return path.absolute()


def objective(file: str | Path, *, timeout: float = TIMEOUT, **known: Any) -> Problem:
    """The problem in a file `function v = name(x)`, where x is a row.

    `timeout` limits each call to Octave, in seconds. Other keywords, such as `x0` and `bounds`, go to Problem.
    """
    values = partial(_values, m_file(file), finite_number("timeout", timeout, 0))
    return Problem(values, vectorized=True, **{"name": Path(file).stem, **known})


def _values(path: Path, timeout: float, x: Array) -> Any:
    rows = x.reshape(-1, x.shape[-1])
    return np.reshape(call("gkls2py_values", path.stem, rows, file=path, timeout=timeout), x.shape[:-1])[()]


def algorithm(file: str | Path, *, timeout: float = TIMEOUT) -> Method:
    """The method in a file `function p = Name(p)`, written against GklsGUI's calls, for `minimize(method=...)`.

    `timeout` limits the whole run, in seconds.
    """
    path = m_file(file)
    solve = partial(_solve, path, finite_number("timeout", timeout, 0))
    return Method(name=path.stem, summary=f"Your {path.name}.", solve=solve, maxiter=200, is_legacy=True)


def _solve(path: Path, timeout: float, run: Run) -> Status:
    problem = run.objective.problem
    known = np.empty((0, run.dim)) if problem.minimizers is None else problem.minimizers
    minima = np.column_stack([problem(known) if len(known) else [], known])
    with Relay(run) as relay:
        arguments = (path.stem, *relay.names, run.point.x, run.tol, float(run.maxiter), minima)
        ended = call("gkls2py_algorithm", *arguments, file=path, timeout=timeout, attend=relay.serve)
    if isinstance(ended, str) and ended in list(Status):
        return Status(ended)  # type: ignore[call-arg]
    if run.k >= run.maxiter:
        return Status.MAXITER
    # The algorithm does not say why it returned, so its own last gradient is the only evidence.
    return Status.CONVERGED if run.point.knows("g") and math.hypot(*run.point.g) <= run.tol else Status.FINISHED
