"""This module makes a problem of a user's .m objective, and a method of a user's .m algorithm."""

import math
import re
import warnings
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np

from gkls2py.errors import InputError, finite_number, missing_file
from gkls2py.files.text import decode_lines, read_bytes
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status
from gkls2py.octave.relay import Relay
from gkls2py.octave.session import TIMEOUT, call, forget_functions
from gkls2py.problems.problem import Problem, are_different
from gkls2py.support.arrays import Array
from gkls2py.user_code.fingerprints import m_code
from gkls2py.user_code.function_method import from_function

Role = Literal["solver", "algorithm", "function", "several inputs", "no inputs", "script"]

_SIGNATURE = re.compile(
    r"^\s*function\s+(?:\[?\s*(?P<output>\w+)[^=\n]*=)?\s*\w+\s*\(\s*(?P<input>\w+)(?:\s*,\s*(?P<second>\w+))?",
    re.MULTILINE,
)


def m_file(file: str | Path) -> Path:
    """Return the absolute path of a .m file, or refuse one that is missing or that Octave cannot call by its name."""
    path = Path(file)
    if not path.is_file():
        raise missing_file(file)
    if not re.fullmatch(r"[A-Za-z]\w*\.m", path.name, re.ASCII):
        raise InputError(f"Octave cannot call {path.name}. Name it with letters, digits and _ only, ending in .m.")
    return path.absolute()


def objective(file: str | Path, *, timeout: float = TIMEOUT, **known: Any) -> Problem:
    """Return the problem in a file `function v = name(x)`, or in a GklsGUI class folder `@name`.

    The file gets a column if the start is a column, and a row if the start is a 1 x n array. With a flat start it gets
    a row, unless it works only on columns. It runs as it is on disk now, and so do its helpers.

    `timeout` limits each call to Octave, in seconds. Other keywords, such as `x0` and `bounds`, go to Problem.
    """
    timeout = finite_number("timeout", timeout, 0)
    forget_functions()
    if Path(file).name.startswith("@"):
        return _problem_class(Path(file).absolute(), timeout, known)
    return _FileProblem(m_file(file), timeout, {"name": Path(file).stem, **known})


class _FileProblem(Problem):
    """A problem whose objective is a .m file, which may be written for rows or for columns."""

    def __init__(self, path: Path, timeout: float, known: dict[str, Any]) -> None:
        super().__init__(self._values, vectorized=True, **known)
        self._path = path
        self._timeout = timeout
        self._known = known
        start = known.get("x0", ())
        self._takes_columns = np.shape(start)[1] == 1 if np.ndim(start) == 2 else None

    def _for_start(self, x0: Array) -> Problem:
        """Return the problem whose file gets points in the shape of a 2-D start."""
        return _FileProblem(self._path, self._timeout, {**self._known, "x0": x0}) if x0.ndim == 2 else self

    def _call(self, name: str, points: Array, as_column: bool) -> Any:
        return call(name, self._path.stem, points, as_column, file=self._path, timeout=self._timeout)

    def _values(self, x: Array) -> Any:
        rows = x.reshape(-1, x.shape[-1])
        if self._takes_columns is None and len(rows) and rows.shape[1] > 1:
            self._takes_columns = self._needs_columns(rows[:1])
        return np.reshape(self._call("gkls2py_values", rows, bool(self._takes_columns)), x.shape[:-1])[()]

    def _needs_columns(self, point: Array) -> bool | None:
        """Try a point as a row and as a column, and say whether the file needs columns. None means that both fail."""
        row_fails, row_broadcasts, row_value = np.ravel(self._call("gkls2py_try_shape", point, False))
        column_fails, column_broadcasts, column_value = np.ravel(self._call("gkls2py_try_shape", point, True))
        if row_fails or column_fails:
            return None if row_fails and column_fails else bool(row_fails)
        needs_columns = bool(row_broadcasts and not column_broadcasts)
        is_unclear = row_broadcasts == column_broadcasts and are_different(row_value, column_value)
        if needs_columns:
            news = "gets columns, because Octave broadcasts a row against a column in it"
        elif is_unclear and not are_different(row_value, self._call("gkls2py_values", point, False)):  # It is no noise.
            news = f"gets rows, but gives {row_value:.6g} for a row and {column_value:.6g} for that point as a column"
        else:
            return False
        warnings.warn(f"{self._path.name} {news}. To choose, give the start the shape (1, n) or (n, 1).", stacklevel=2)
        return needs_columns


def _problem_class(folder: Path, timeout: float, known: dict[str, Any]) -> Problem:
    """Return the problem in a GklsGUI class folder, whose constructor takes (tol, maxiter)."""
    name = m_file(folder / f"{folder.name[1:]}.m").stem

    def ask(types: Any, points: Array) -> Any:
        return call("gkls2py_class", name, np.array(types, dtype=float), points, file=folder, timeout=timeout)

    def evaluate(types: Any, x: Array) -> Any:
        return np.reshape(ask(np.ravel(types), x.reshape(-1, 2)), x.shape[:-1] + np.shape(types))[()]

    minima = np.atleast_2d(ask([], np.zeros((1, 2))))
    if minima.size and minima.shape[1] != 3:
        raise InputError(f"problemMinInfo of {folder.name} must give a row (value, x, y) for each minimizer.")
    described = {"name": name, "dim": 2, "minimizers": minima[:, 1:] if minima.size else None, **known}
    value, gradient, hessian = (partial(evaluate, types) for types in (1, [21, 22], [[31, 32], [32, 33]]))
    return Problem(value, gradient, hessian, vectorized=True, **described)


def role(path: Path, timeout: float = TIMEOUT) -> Role:
    """Say what a .m file is, by its first line.

    `name(f, bounds)` is a solver, `p = Name(p)` a GklsGUI algorithm, and `v = name(x)` a function.
    """
    code = m_code("\n".join(decode_lines(read_bytes(path, 2**24), path.name)))
    if not re.match(r"\s*function\b", code):
        return "script"
    inputs = call("nargin", path.stem, file=path, timeout=timeout)
    head = _SIGNATURE.search(code)
    if head and (head["output"] == head["input"] or (inputs == 1 and "getStart" in code)):
        return "algorithm"
    if head and head["second"] == "bounds":
        return "solver"
    if inputs == 0:
        return "no inputs"
    return "function" if inputs == 1 else "several inputs"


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

        def solve(f: Any, bounds: Any, seed: int) -> None:
            with Relay(f.dim, lambda order, x: (f, f.gradient, f.hessian)[order](x)) as relay:
                arguments = (path.stem, *relay.names, np.array(bounds), seed)
                call("gkls2py_remote_solver", *arguments, file=path, timeout=timeout, attend=relay.serve)

        return from_function(solve, "solver", path.stem)
    return Method(
        name=path.stem, summary=f"Your {path.name}.", solve=partial(_solve, path, timeout), maxiter=200, is_legacy=True
    )


class _GklsGuiCalls:
    """This answers the requests of a GklsGUI algorithm, whose codes are those of problemQuantity.m.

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
