"""This module has the types of arrays and points, and turns a user's numbers into an array."""

from collections.abc import Sequence
from typing import Any, Never, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gkls2py.errors import InputError

Array: TypeAlias = NDArray[np.float64]
Vector: TypeAlias = np.ndarray[tuple[int], np.dtype[np.float64]]

# These let a type checker tell one point from many, so that it knows whether a value is a float or an array.
# Only an array whose shape the checker does not know matches UnknownShape, and nothing is then claimed of the value.
UnknownShape: TypeAlias = np.ndarray[tuple[Never], np.dtype[Any]]
OnePoint: TypeAlias = Sequence[float] | np.ndarray[tuple[int], np.dtype[Any]]
ManyPoints: TypeAlias = Sequence[OnePoint] | np.ndarray[tuple[int, int, *tuple[int, ...]], np.dtype[Any]]


class ScipyBounds(Protocol):
    """This describes scipy.optimize.Bounds, without the cost of importing it."""

    lb: Any
    ub: Any


Bounds: TypeAlias = ArrayLike | Sequence[float | None] | Sequence[Sequence[float | None]] | ScipyBounds


def real_array(name: str, value: Any) -> Array:
    """Return `value` as an array of float64, without a copy if it is one. A masked or missing entry becomes NaN.

    Complex numbers and text are refused, where NumPy would drop the imaginary part or read the text.
    """
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} must be real numbers in rows of equal length.") from None
    if array.dtype.kind == "O" and _has_number_columns(value):
        return value.to_numpy(dtype=np.float64, na_value=np.nan)
    if array.dtype.kind not in "fiub":
        got = {"c": "complex numbers", "U": "text", "S": "text"}.get(array.dtype.kind, type(value).__name__)
        raise InputError(f"{name} must be real numbers; got {got}.")
    if array is not value and _is_masked(value):
        return np.ma.filled(np.ma.asarray(value, np.float64), np.nan)
    return array.astype(np.float64, copy=False)


def _has_number_columns(value: Any) -> bool:
    """Say whether this is a pandas table or series of numbers. NumPy sees only objects in nullable ones."""
    if not hasattr(value, "to_numpy") or not hasattr(value, "dtypes"):
        return False
    return all(getattr(dtype, "kind", "O") in "fiub" for dtype in (value.dtypes if value.ndim == 2 else [value.dtypes]))


def _is_masked(value: Any) -> bool:
    """Say whether it is a masked array, or a list of them."""
    first = value[0] if isinstance(value, list | tuple) and value else value
    return isinstance(first, np.ndarray) and hasattr(first, "mask")
