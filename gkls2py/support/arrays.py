"""The one array type the project computes with."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gkls2py.errors import InputError

Array: TypeAlias = NDArray[np.float64]


def real_array(name: str, value: Any) -> Array:
    """Return `value` as float64, without a copy where it already is. A masked or missing entry becomes NaN.

    It never drops an imaginary part or reads text.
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
    """Say whether it is a table or a series of pandas. With nullable numbers, NumPy sees only objects in it."""
    if not hasattr(value, "to_numpy") or not hasattr(value, "dtypes"):
        return False
    return all(getattr(dtype, "kind", "O") in "fiub" for dtype in (value.dtypes if value.ndim == 2 else [value.dtypes]))


def _is_masked(value: Any) -> bool:
    """Say whether it is a masked array, or a list of them."""
    first = value[0] if isinstance(value, list | tuple) and value else value
    return isinstance(first, np.ndarray) and hasattr(first, "mask")
