"""Problems from a user's .m objectives and GklsGUI classes."""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.errors import InputError, finite_number
from gkls2py.octave.m_files import class_name, m_file
from gkls2py.octave.session import TIMEOUT, call, forget_functions
from gkls2py.problems.problem import Problem, are_different
from gkls2py.support.arrays import Array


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

    def _with_nan_for_errors(self) -> Problem:
        return Problem(partial(self._values, has_gaps=True), dim=self.dim, vectorized=True)

    def _call(self, name: str, points: Array, *switches: bool) -> Any:
        return call(name, self._path.stem, points, *switches, file=self._path, timeout=self._timeout)

    def _values(self, x: Array, has_gaps: bool = False) -> Any:
        """Return the values of points. With `has_gaps`, an error gives NaN, and up to 16 points try the shape."""
        rows = x.reshape(-1, x.shape[-1])
        for point in rows[:: len(rows) // 16 + 1] if has_gaps else rows[:1]:
            if self._takes_columns is None and len(point) > 1:
                self._takes_columns = self._needs_columns(point[np.newaxis])
        values = self._call("gkls2py_values", rows, bool(self._takes_columns), has_gaps)
        return np.reshape(values, x.shape[:-1])[()]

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
    name = class_name(folder)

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
