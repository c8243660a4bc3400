"""The plain form in which the variables of both languages are compared.

A plain value is an array of numbers, a str, a dict for a struct, an array of objects for a cell array, a list for a
Python sequence, None, or an Opaque.
"""

import dataclasses
import numbers
from collections.abc import Mapping
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

DEEPEST = 30  # A value that is nested more deeply, or that holds itself, is cut off here.


class Opaque(NamedTuple):
    """A stand-in for a value that cannot be compared, such as a function or a figure."""

    type: str


def from_python(value: Any, depth: int = 0) -> Any:
    """Return the plain form of a Python value."""
    if depth > DEEPEST or isinstance(value, type):
        return Opaque(type(value).__name__)
    if value is None or isinstance(value, str):
        return value if value is None else str.__str__(value)
    if isinstance(value, numbers.Number | np.bool_):
        return np.array(float(value) if isinstance(value, numbers.Real | Decimal | np.bool_) else complex(value))  # type: ignore[call-overload]
    if isinstance(value, SimpleNamespace):
        value = vars(value)
    elif dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif isinstance(value, tuple) and hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {str(key): from_python(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        if all(type(item) in (float, int, np.float64) for item in value):
            return np.array(value, dtype=float)
        return [from_python(item, depth + 1) for item in value]
    if hasattr(type(value), "toarray") or hasattr(type(value), "__array__"):
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if array.dtype.kind in "fiubc":
            return array
        if array.dtype.kind in "OU":
            return from_python(array.tolist(), depth + 1)
    return Opaque(type(value).__name__)


def cells_of(items: list[Any], shape: tuple[int, ...]) -> np.ndarray:
    """Return a cell array of these items, which are given row by row."""
    cells = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        cells[index] = item
    return cells.reshape(shape)


def described(value: Any) -> str:
    """Say in a few words what a plain value is."""
    if isinstance(value, np.ndarray):
        size = " x ".join(map(str, value.shape))
        if value.dtype == object:
            return f"a {size} cell array"
        if value.size == 1:
            return number_text(value.item())
        return f"a {size} array" if value.ndim > 1 else f"a flat array of {value.size}"
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else f"{value[:57]}...")
    if isinstance(value, list):
        return f"a sequence of {len(value)}"
    if isinstance(value, dict):
        return "a struct"
    return "None" if value is None else f"a {value.type}"


def number_text(number: Any) -> str:
    """Return a number with all its digits, since two that differ may do so only in the last."""
    return repr(number).removesuffix(".0")
