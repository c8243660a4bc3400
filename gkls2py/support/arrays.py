"""The one array type the project computes with."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gkls2py.errors import InputError

Array: TypeAlias = NDArray[np.float64]


def real_array(name: str, value: Any) -> Array:
    """`value` as float64, without a copy where it already is; never drops an imaginary part or reads text."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} must be real numbers in rows of equal length.") from None
    if array.dtype.kind not in "fiub":
        got = {"c": "complex numbers", "U": "text", "S": "text"}.get(array.dtype.kind, type(value).__name__)
        raise InputError(f"{name} must be real numbers; got {got}.")
    return array.astype(np.float64, copy=False)
