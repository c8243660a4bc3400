"""This module finds which columns of a table hold the coordinates."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count, takewhile

from gkls2py.errors import InputError


@dataclass(frozen=True)
class Selection:
    """This is what the user has said about a file of points. Each field is an option of `gkls2py eval`."""

    variable: str | None = None
    columns: str | None = None
    header: bool | None = None
    transpose: bool = False


def _normalized(name: str) -> str:
    """Return a column's name without its case, punctuation and unit, so that X_1, x(1) and x1 [mm] are all x1."""
    return re.sub(r"[\s_()\[\]]", "", re.sub(r"\s*[(\[][^\d()\[\]]+[)\]]$", "", name.lower()))


def coordinate_columns(header: Sequence[str]) -> list[int]:
    """Return the columns named x0, x1, ..., or x1, x2, ..., or x, y, z, provided there are at least two."""
    columns = _columns_by_name(map(_normalized, header))
    for run in ((f"x{j}" for j in count(0)), (f"x{j}" for j in count(1)), "xyz"):
        present = list(takewhile(columns.__contains__, run))
        if len(present) >= 2:
            return [column for name in present for column in columns[name]]
    return []


def _columns_by_name(names: Iterable[str]) -> dict[str, list[int]]:
    columns: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        columns.setdefault(name, []).append(column)
    return columns


def given_columns(text: str, header: Sequence[str], width: int, dim: int, name: str) -> list[int]:
    """Return the columns that --columns names, by their headings or by their numbers from 1."""
    by_name = _columns_by_name(cell.lower() for cell in header)
    columns = []
    for word in (word.strip() for word in text.split(",")):
        if len(by_name.get(word.lower(), [])) == 1:
            columns += by_name[word.lower()]
        elif word.isdecimal() and 1 <= int(word) <= width:
            columns.append(int(word) - 1)
        else:
            named = f"the names {', '.join(filter(None, header[:20]))}, or " if any(header) else ""
            raise InputError(f"{name} has no single column {word!r}. --columns takes {named}numbers from 1 to {width}.")
    if len(columns) != dim:
        raise InputError(f"--columns names {len(columns)} columns, but a point has {dim}. Check it and --dim.")
    return columns


def chosen_columns(header: Sequence[str], candidates: list[int], dim: int, name: str) -> list[int] | None:
    """Return the coordinates' columns, or None if their number is not `dim`.

    They are those that the header names as coordinates. If it names none, they are all the candidates.
    """
    named = coordinate_columns(header)
    names = [_normalized(header[column]) for column in named]
    if len(set(names)) < len(names):
        raise InputError(f"The header of {name} names a coordinate twice. Choose by number, as in --columns 1,2.")
    if len(named) == dim:
        return named
    letters_ran_out = names == list("xyz") and len(candidates) == dim
    if named and not letters_ran_out:
        raise InputError(
            f"The header of {name} names {len(named)} coordinates ({', '.join(names[:9])}), but a point has {dim}. "
            f"Give --dim {len(named)}, or choose the columns with --columns."
        )
    return candidates if len(candidates) == dim else None
