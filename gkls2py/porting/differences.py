"""Finding where two plain values differ, and the usual slip of a port that would explain it."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gkls2py.porting.values import Opaque, cells_of, described, number_text


@dataclass(frozen=True)
class Tolerance:
    """Two numbers agree if they differ by at most atol + rtol · |the old one|. NaN agrees with NaN."""

    rtol: float
    atol: float

    def agreeing(self, old: np.ndarray, new: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.isclose(new, old, self.rtol, self.atol, equal_nan=True)

    def holds(self, old: np.ndarray, new: np.ndarray) -> bool:
        return _shape(old) == _shape(new) and bool(self.agreeing(old.ravel(), new.ravel()).all())


def _shape(array: np.ndarray) -> tuple[int, ...]:
    """Return a shape as MATLAB has it, which is without trailing axes of length 1 beyond the second."""
    shape = array.shape
    while len(shape) > 2 and shape[-1] == 1:
        shape = shape[:-1]
    return shape


def _aligned(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """Return the new array in the old one's shape if it is flat and the old one is a vector, or if both are empty."""
    is_vector = old.size == max(old.shape, default=1)
    fits = old.size == new.size and (old.size <= 1 or (new.ndim == 1 and is_vector) or _shape(old) == _shape(new))
    return new.reshape(old.shape) if fits else new


def numbers_differ(old: np.ndarray, new: np.ndarray, tolerance: Tolerance) -> str:
    """Say how two arrays of numbers differ, and why if a usual slip shows. The text is empty if they agree."""
    old, new = old * 1.0, _aligned(old, new) * 1.0
    if tolerance.holds(old, new):
        return ""
    if old.shape != new.shape or old.size == 1:
        what = f"it is {described(np.asarray(old))} in the old script and {described(np.asarray(new))} in the port."
    else:
        wrong = ~tolerance.agreeing(old, new)
        first = np.unravel_index(wrong.argmax(), old.shape)
        what = (
            f"{wrong.sum():,} of {old.size:,} entries differ. Entry ({', '.join(str(i + 1) for i in first)}) is "
            f"{number_text(old[first].item())} in the old script and {number_text(new[first].item())} in the port."
        )
    return f"{what} {_cause(np.atleast_2d(old), np.asarray(new), tolerance)}".strip()


def _cause(old: np.ndarray, new: np.ndarray, tolerance: Tolerance) -> str:
    """Name the slip that turns the old array into the new one, if it is a usual one."""
    if old.size != new.size:
        return ""
    if new.ndim == 2 and tolerance.holds(old, new.T):
        return "It is transposed."
    if _is_in_row_order(old, new, tolerance):
        return 'It is taken in row order, where MATLAB runs down the columns. Give ravel and reshape order="F".'
    is_index = old.dtype.kind == "f" and (old >= 1).all() and (old == np.floor(old)).all()
    if is_index and np.array_equal(old - 1, np.atleast_2d(new)):
        return "It is one less, as an index that counts from 0 is. Add 1 to it, or leave it out of the comparison."
    return ""


def _is_in_row_order(old: np.ndarray, new: np.ndarray, tolerance: Tolerance) -> bool:
    """Say whether a reshape, or the flattening of a mesh into one of the axes, went by rows in place of columns."""
    if tolerance.holds(old.ravel("F"), new.ravel()):
        return old.shape == new.shape  # With another shape it is only a reshape that the port lacks.
    if old.shape != new.shape:
        return tolerance.holds(old.ravel(), new.ravel()) and 1 not in old.shape
    if tolerance.holds(old.ravel(), new.ravel("F")):
        return True
    for axis, length in enumerate(old.shape):
        small = [rows for rows in range(2, math.isqrt(length) + 1) if length % rows == 0]
        for rows in {*small, *(length // rows for rows in small)}:
            if not tolerance.holds(old.take(rows, axis), new.take(1, axis)):  # One entry rules most meshes out.
                continue
            if tolerance.holds(old.take(np.arange(length).reshape(-1, rows).T.ravel(), axis), new):
                return True
    return False


@dataclass
class VariableComparison:
    """A walk over pairs of values that counts the parts which it compares, and lists those that it cannot compare."""

    tolerance: Tolerance
    ignored: Collection[str]
    compared: int = 0
    skipped: list[str] = field(default_factory=list)

    def differences(self, name: str, old: Any, new: Any) -> Iterator[str]:
        """Yield a line for each part of a variable that differs."""
        if name in self.ignored:
            return
        if isinstance(old, Opaque) or isinstance(new, Opaque):
            self.skipped.append(name)
        elif isinstance(old, dict) and isinstance(new, dict):
            yield from self._fields(name, old, new)
        elif isinstance(old, dict) and isinstance(new, list) and len(new) == 1:  # A struct is an array of one struct.
            yield from self.differences(name, old, new[0])
        elif isinstance(old, np.ndarray) and old.dtype == object and (cells := _as_cells(old, new)) is not None:
            for index in np.ndindex(old.shape):
                place = ", ".join(str(i + 1) for i in index)
                yield from self.differences(f"{name}{{{place}}}", old[index], cells[index])
        else:
            self.compared += 1
            if how := self._leaves_differ(old, new):
                yield f"{name}: {how}"

    def _fields(self, name: str, old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
        for key in {**old, **new}:
            if key in old and key in new:
                yield from self.differences(f"{name}.{key}", old[key], new[key])
            elif f"{name}.{key}" not in self.ignored and not _is_unset(old.get(key)):
                yield f"{name}.{key}: only {'the old script' if key in old else 'the port'} has this field."

    def _leaves_differ(self, old: Any, new: Any) -> str:
        is_numbers = isinstance(old, np.ndarray) and old.dtype != object
        if is_numbers and (numbers := _as_numbers(old, new)) is not None:
            return numbers_differ(old, numbers, self.tolerance)
        if (isinstance(old, str) and isinstance(new, str) and old == new) or (new is None and _is_unset(old)):
            return ""
        how = f"it is {described(old)} in the old script and {described(new)} in the port."
        is_first = is_numbers and isinstance(new, list) and new and not self._leaves_differ(old, new[0])
        return f"{how} It holds all the outputs of a call. Give that call nargout=1." if is_first else how


def _is_unset(value: Any) -> bool:
    """Say whether a value is MATLAB's [], which stands for nothing."""
    return isinstance(value, np.ndarray) and value.size == 0


def _as_numbers(old: np.ndarray, new: Any) -> np.ndarray | None:
    """Return a port's array or nested lists of numbers as one array, or None if it is anything else."""
    if not isinstance(new, list):
        return new if isinstance(new, np.ndarray) else None
    try:
        array = np.array(new)
    except ValueError:
        return None
    if array.dtype.kind not in "fiubc":
        return None
    if array.ndim > max(old.ndim, 2):  # A list of the legacy calls' 1 x 1 values stands for a vector.
        array = array.squeeze(tuple(axis for axis in range(1, array.ndim) if array.shape[axis] == 1))
    return array


def _as_cells(old: np.ndarray, new: Any) -> np.ndarray | None:
    """Return a port's sequence, which may be nested, in the shape of a cell array, or None if it does not fit."""

    def items_of(value: Any, length: int) -> list[Any] | None:
        is_sequence = isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim > 0)
        if not is_sequence or len(value) != length:
            return None
        return value if isinstance(value, list) else [np.asarray(item) for item in value]

    if old.size in (0, max(old.shape)) and (items := items_of(new, old.size)) is not None:
        return cells_of(items, old.shape)
    items = [new]
    for length in old.shape:
        rows = [items_of(item, length) for item in items]
        if any(row is None for row in rows):
            return None
        items = [item for row in rows for item in row or ()]
    return cells_of(items, old.shape)
