"""A problem holds what every method needs to know about the thing that it minimizes."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gkls2py.errors import InputError, whole_number
from gkls2py.problems import differences
from gkls2py.support.arrays import Array, Bounds, ManyPoints, OnePoint, UnknownShape, real_array

Function = Callable[[Array], Any]


class Problem:
    """A problem is a function of a vector, with whatever else is known about it.

    Calling it, `gradient`, `hessian` and `hessian_diagonal` take one point or an array of shape (..., dim).
    Derivatives that were not given come from central differences.

    Args:
        fun, jac, hess, hess_diagonal: functions of one point, a 1-D array.
        dim: the number of variables; by default that of `x0`, or any.
        x0: the usual start.
        bounds: where global methods search; one (lo, hi) pair, or one for each variable.
        confined: whether the function is undefined outside `bounds`, so that local methods should keep to them too.
        minimizers: the known local minimizers, one a row, the global one among them.
        vectorized: whether the functions also take arrays of shape (..., dim). They must then leave them unchanged.
    """

    def __init__(
        self,
        fun: Function,
        jac: Function | None = None,
        hess: Function | None = None,
        *,
        hess_diagonal: Function | None = None,
        dim: int | None = None,
        x0: ArrayLike | None = None,
        bounds: Bounds | None = None,
        confined: bool = False,
        minimizers: ArrayLike | None = None,
        vectorized: bool = False,
        name: str | None = None,
    ) -> None:
        for label, function in (("fun", fun), ("jac", jac), ("hess", hess), ("hess_diagonal", hess_diagonal)):
            if not callable(function) and (function is not None or label == "fun"):
                raise InputError(f"{label} must be a function of one vector; got {function!r}.")
        self.fun = fun
        self.jac = jac
        self.hess = hess
        self.hess_diagonal = hess_diagonal
        self.x0 = None if x0 is None else real_array("x0", x0).ravel()
        size_of_start = None if self.x0 is None else len(self.x0)
        self.dim = size_of_start if dim is None else whole_number("dim", dim, 1)
        self.bounds: Any = bounds
        self.confined = confined
        self.vectorized = vectorized
        self.minimizers = None if minimizers is None else np.atleast_2d(real_array("minimizers", minimizers))
        self.name = name or getattr(fun, "__name__", type(fun).__name__)

    @overload
    def __call__(self, x: UnknownShape) -> Any: ...
    @overload
    def __call__(self, x: OnePoint) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, x: ManyPoints) -> Array: ...
    @overload
    def __call__(self, x: ArrayLike) -> Any: ...
    def __call__(self, x: Any) -> Any:
        return self._apply("The objective", self.fun, 0, x)

    def gradient(self, x: ArrayLike) -> Array:
        if self.jac:
            return self._apply("The gradient", self.jac, 1, x)
        return differences.gradient(self, self._points(x), batched=self.vectorized)

    def hessian(self, x: ArrayLike) -> Array:
        if self.hess:
            return self._apply("The Hessian", self.hess, 2, x)
        return differences.hessian(self.gradient, self._points(x))

    def hessian_diagonal(self, x: ArrayLike) -> Array:
        if self.hess_diagonal:
            return self._apply("The Hessian's diagonal", self.hess_diagonal, 1, x)
        if self.hess:
            return self.hessian(x).diagonal(axis1=-2, axis2=-1).copy()
        return differences.hessian_diagonal(self, self._points(x), self.vectorized)

    def nearest_minimizer(self, x: ArrayLike) -> tuple[float, float, bool] | None:
        """Describe the known minimizer that is nearest to x, or return None if none is known.

        The result is its distance, the difference between its value and that at x, and whether it is a global one.
        """
        if self.minimizers is None:
            return None
        distances = np.linalg.norm(self.minimizers - self._points(x), axis=1)
        minima = self(self.minimizers)
        i = distances.argmin()
        return float(distances[i]), float(abs(self(x) - minima[i])), bool(are_global(minima)[i])

    def _for_start(self, x0: Array) -> "Problem":
        """Return the problem to minimize from a start of this shape. Only a .m file gets its points in that shape."""
        return self

    def _with_nan_for_errors(self) -> "Problem":
        """Return the problem that is NaN where this one raises an error. A vectorized one fails for a whole batch."""

        def value(x: Array) -> float:
            try:
                return self(x)
            except Exception:
                return np.nan

        return self if self.vectorized else Problem(value, dim=self.dim)

    def _points(self, x: ArrayLike) -> Array:
        points = real_array("x", x)
        if points.ndim == 0 or self.dim not in (None, points.shape[-1]):
            raise InputError(f"{self.name} takes points of {self.dim or 'some'} numbers; got shape {points.shape}.")
        return points

    def _apply(self, what: str, function: Function, order: int, x: ArrayLike) -> Any:
        """Call one of the problem's functions for one point or many. `what` names it in an error message."""
        points = self._points(x)
        if self.vectorized:
            return function(points)

        # Both the point and the result are copied, because a user's function may change the one or reuse the other.
        if points.ndim == 1:
            return _checked(what, function(points.copy()), order, len(points))
        dim = points.shape[-1]
        results = [_checked(what, function(point.copy()), order, dim) for point in points.reshape(-1, dim)]
        return np.reshape(results, points.shape[:-1] + points.shape[-1:] * order)

    def values_in_turn(self, rows: Array) -> Iterator[float]:
        """Give the value of each row when it is asked for, with as little work around the function as possible."""
        fun = self.fun
        dim = rows.shape[1]
        for point in rows.copy():
            result = fun(point)
            yield result if isinstance(result, float) else _checked("The objective", result, 0, dim)

    def __repr__(self) -> str:
        return f"<Problem {self.name}, {self.dim or 'any number of'} variables>"


def _checked(what: str, result: Any, order: int, dim: int) -> Any:
    """Return what a user's function gave for one point as a value, a gradient or a Hessian, or refuse it."""
    if order == 0 and isinstance(result, float):
        return result
    array = real_array(f"{what}'s result", result.toarray() if hasattr(result, "toarray") else result)
    if array.size != dim**order:
        wanted = ("one number", f"{dim} numbers", f"a {dim} x {dim} matrix")[order]
        raise InputError(f"{what} must return {wanted}; got shape {array.shape}.")
    return array.reshape((dim,) * order).copy() if order else array.item()


def are_different(first: float, second: float) -> bool:
    """Say whether two values of an objective differ by more than the order of its sums can explain."""
    return not np.isclose(first, second, rtol=1e-9, atol=0, equal_nan=True)


def warn_if_the_shape_matters(problem: Problem, x0: Array) -> None:
    """Warn if the objective gives one value for the flat start, and another for the start in its own shape."""
    if x0.ndim != 2 or x0.size == 1 or problem.vectorized:
        return
    try:
        shaped = _checked("The objective", problem.fun(x0.copy()), 0, x0.size)
    except Exception:  # It is written for flat points.
        return
    flat = problem(x0.ravel())
    if are_different(flat, shaped) and not are_different(flat, problem(x0.ravel())):  # The difference is no noise.
        warnings.warn(
            f"{problem.name} gets flat points, and gives {flat:.6g} for the flat start, but {shaped:.6g} for the "
            f"start in its own shape. If it is written for that shape, begin it with x = x.reshape({x0.shape}).",
            stacklevel=4,
        )


def are_global(minima: Array) -> NDArray[np.bool_]:
    """Say which of these values are the lowest, but for rounding."""
    return minima <= minima.min() + 1e-14


def known_minimum(problem: Problem) -> float | None:
    return None if problem.minimizers is None else float(problem(problem.minimizers).min())


def search_box(bounds: Any, dim: int) -> Array:
    """Return a dim x 2 array from one (lo, hi) pair, one for each variable, or SciPy's Bounds. None means no limit."""
    if hasattr(bounds, "lb"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    try:
        box = np.broadcast_to(np.array(bounds, dtype=float), (dim, 2))
    except (TypeError, ValueError):
        raise InputError(f"bounds must be one (lo, hi) pair or {dim} of them.") from None
    box = np.where(np.isnan(box), (-np.inf, np.inf), box)
    if not (box[:, 0] <= box[:, 1]).all():
        raise InputError("bounds must have lo < hi for every variable, or lo = hi to fix it.")
    return box
