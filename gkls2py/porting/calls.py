"""The log of a script's legacy calls, and the search for the first call at which two logs differ.

A log is a file, which is written and read one call at a time, so that memory does not grow with it. Its entries are
doubles, and gkls2py_traced.m writes the same ones. A call is its length, and then these:

    1 for gkls2matlab2 or else 0, the line, the number k of the items that follow
    for each item: its rows, then for each its number of entries, then for each whether it is text
    the entries of all items, down the columns

The items are the call's arguments, and last the name of the calling file.
"""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gkls2py.gkls.actions import ACTIONS
from gkls2py.porting.differences import Tolerance, numbers_differ

_CLASS = ("num_minima", "global_value", "global_dist", "global_radius", "action", "test_number")
ARGUMENTS = {"gkls2matlab": ("dim", *_CLASS, "points", "d1", "d2"), "gkls2matlab2": (*_CLASS, "x", "y", "d1", "d2")}
_FUNCTIONS = tuple(ARGUMENTS)


def encoded(function: str, arguments: Sequence[Any], file: str, line: int) -> bytes:
    """Return the log's entry for a call that has succeeded, so that its arguments are text or numbers."""
    rows, sizes, are_text, entries = [], [], [], []
    for item in (*arguments, file):
        if type(item) in (int, float):
            array, is_text = np.array(item), False
        else:
            array = np.asarray(item.toarray() if hasattr(item, "toarray") else item)
            if is_text := array.dtype.kind == "U":
                array = np.frombuffer(array.item().encode(errors="replace"), np.uint8)
        rows.append(len(array) if array.ndim > 1 else -1)  # With -1 it is flat, and so equals a row or a column.
        sizes.append(array.size)
        are_text.append(is_text)
        entries.append(array.ravel("F"))
    head = [3 + 3 * len(rows) + sum(sizes), _FUNCTIONS.index(function), line, len(rows), *rows, *sizes, *are_text]
    return np.concatenate([head, *entries], dtype=float, casting="unsafe").tobytes()


class Call(NamedTuple):
    """One legacy call, with its arguments by name and the place of the call."""

    function: str
    arguments: dict[str, Any]
    place: str


def _decoded(entry: np.ndarray) -> Call:
    function = _FUNCTIONS[int(entry[0])]
    count = int(entry[2])
    rows, sizes, are_text = entry[3 : 3 + 3 * count].astype(int).reshape(3, count)
    items: list[Any] = []
    for row, is_text, values in zip(rows, are_text, np.split(entry[3 + 3 * count :], sizes.cumsum()[:-1]), strict=True):
        if is_text:
            items.append(values.astype(np.uint8).tobytes().decode(errors="replace"))
        else:
            items.append(values.reshape(row, -1, order="F") if row > 0 else values)
    arguments = dict(zip(ARGUMENTS[function], items[:-1], strict=False))
    if not isinstance(arguments["action"], str):
        arguments["action"] = ACTIONS[int(arguments["action"].item())].name
    return Call(function, arguments, f"{Path(items[-1]).name}, line {entry[1]:.0f}")


def _entries(log: Path) -> Iterator[np.ndarray]:
    with log.open("rb") as file:
        while length := file.read(8):
            yield np.frombuffer(file.read(8 * int(np.frombuffer(length)[0])))


def _are_plainly_equal(old: np.ndarray, new: np.ndarray, tolerance: Tolerance) -> bool:
    """Say whether two entries agree number by number, which is far quicker than decoding them."""
    count = int(old[2])
    if old[0] != new[0] or count != new[2]:
        return False
    old_head, new_head = old[3 : 3 + 3 * count].tolist(), new[3 : 3 + 3 * count].tolist()
    if old_head[count : 2 * count - 1] != new_head[count : 2 * count - 1]:
        return False
    for i in range(count - 1):
        is_vector = old_head[i] in (1, old_head[count + i])
        if old_head[i] != new_head[i] and not (is_vector and new_head[i] < 0):
            return False
    arguments = slice(3 + 3 * count, len(old) - int(old_head[2 * count - 1]))
    if tolerance.rtol > 1e-7 or tolerance.atol > 0.1:  # Such a tolerance could take one letter or count for the next.
        return bool((old[arguments] == new[arguments]).all())
    with np.errstate(all="ignore"):
        return bool(
            (abs(old[arguments] - new[arguments]) <= tolerance.atol + tolerance.rtol * abs(old[arguments])).all()
        )


def _how_calls_differ(old: Call, new: Call, tolerance: Tolerance) -> str:
    if old.function != new.function:
        return f"The old script calls {old.function}, and the port {new.function}."
    for name in ARGUMENTS[old.function]:
        first, second = old.arguments.get(name), new.arguments.get(name)
        if first is None or second is None:
            continue  # Both calls have succeeded with one action, so that action ignores the argument.
        if isinstance(first, str) or isinstance(second, str):
            how = "" if first == second else f"it is {first!r} in the old script and {second!r} in the port."
        else:
            is_count = name in ("dim", "num_minima", "test_number", "d1", "d2")
            how = numbers_differ(first, second, Tolerance(0, 0) if is_count else tolerance)
        if how:
            return f"The argument {name} of {old.function} differs: {how}"
    return ""


def first_difference(old_log: Path, new_log: Path, tolerance: Tolerance) -> tuple[int, str]:
    """Return how many calls agree from the start, and a description of the next call if there is one."""
    agreeing = 0
    for old, new in zip_longest(_entries(old_log), _entries(new_log)):
        if old is None or new is None:
            script, call = ("the port", _decoded(new)) if old is None else ("the old script", _decoded(old))
            return agreeing, f"Call {agreeing + 1:,} ({call.place}): only {script} makes it."
        if not _are_plainly_equal(old, new, tolerance):
            calls = _decoded(old), _decoded(new)
            if how := _how_calls_differ(*calls, tolerance):
                return (
                    agreeing,
                    f"Call {agreeing + 1:,} ({calls[0].place}; {calls[1].place}) is the first to differ. {how}",
                )
        agreeing += 1
    return agreeing, ""
