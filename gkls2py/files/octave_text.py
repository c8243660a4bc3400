"""This module reads Octave's default text format, whose named and typed variables nest in cells and structs."""

import math
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import IO

import numpy as np

from gkls2py.errors import InputError
from gkls2py.files.text import lines_of
from gkls2py.files.variables import Variable, require_room
from gkls2py.support.arrays import Array

_KEYWORD = re.compile(r"\s*[#%]\s*(\w+):\s*(.*?)\s*$")
_REAL = re.compile(
    r"(float |u?int\d+ |bool |sparse |sparse bool |null_)?(scalar|matrix)|bool|(float )?diagonal matrix"
    r"|permutation matrix|(\w+_)?range"
)
_HAS_FIELDS = ("scalar struct", "struct", "class", "function handle")


@dataclass
class _Entry:
    """An entry is one named thing in the file, with the keywords of its heading and the lines of its numbers."""

    name: str
    keywords: dict[str, str] = field(default_factory=dict)
    dimensions: list[int] = field(default_factory=list)
    first_line: int = 0  # Its numbers start on this line, counted from 0.
    end_line: int | None = None

    @property
    def type(self) -> str:
        return self.keywords.get("type", "").removeprefix("global ")

    @property
    def shape(self) -> list[int]:
        if "rows" in self.keywords:
            return [int(self.keywords["rows"]), int(self.keywords["columns"])]
        if "size" in self.keywords:
            return [int(self.keywords["size"])] * 2
        return self.dimensions

    @property
    def children(self) -> int:
        if self.type == "cell":
            return math.prod(self.shape)
        return int(self.keywords.get("length", 0)) if self.type in _HAS_FIELDS else int(self.type == "lazy_index")


def is_octave_text(file: IO[bytes], name: str) -> bool:
    keywords = (_KEYWORD.match(line) for line in islice(lines_of(file, name, tidy=False), 20))
    return {"name", "type"} <= {found[1] for found in keywords if found}


def _entries(lines: Iterator[tuple[int, str]]) -> list[_Entry]:
    """Return all entries of a file in their order, without reading their numbers."""
    entries: list[_Entry] = []
    for number, line in lines:
        if not (found := _KEYWORD.match(line)):
            continue
        keyword, value = found.groups()
        if keyword == "name":
            if entries:
                entries[-1].end_line = number
            entries.append(_Entry(value))
        elif entries:
            entry = entries[-1]
            entry.keywords[keyword] = value
            entry.first_line = number + 1
            characters = int(value) if keyword == "length" else 0
            if keyword == "ndims":
                number, line = next(lines)
                entry.dimensions = list(map(int, line.split()))
                entry.first_line = number + 1
                characters = math.prod(entry.dimensions)
            # The text of a string may look like anything, so it is skipped by its length.
            while characters > 0 and entry.type.endswith("string"):
                characters -= len(next(lines)[1].encode()) + 1
    return entries


def _numbers(file: IO[bytes], entry: _Entry, name: str) -> Array:
    numbers = array("d")
    for line in islice(lines_of(file, name, tidy=False), entry.first_line, entry.end_line):
        if not line.lstrip().startswith(("#", "%")):
            numbers.extend(math.nan if word == "NA" else float(word) for word in line.split())
            require_room(len(numbers) / 3, name)  # A sparse entry takes three numbers.
    found = np.frombuffer(numbers)
    return found.astype(np.float32).astype(float) if entry.type.startswith("float") else found


def _range(numbers: Array, name: str) -> Array:
    base, limit, step, *reverse = numbers.tolist()
    step = -step if any(reverse) else step
    span = (limit - base) / step if step else -1.0
    require_room(span, name)
    points = base + step * np.arange(max(0, math.floor(span * (1 + 3 * np.finfo(float).eps)) + 1))
    return np.clip(points, *sorted((base, limit)))


def _matrix(numbers: Array, entry: _Entry, name: str) -> Array:
    """Return the full matrix that an entry's numbers stand for, whichever of Octave's compact types it has."""
    if entry.type.endswith("range"):
        return _range(numbers, name)
    if not entry.type.startswith(("sparse", "permutation")) and "diagonal" not in entry.type:
        return numbers.reshape(entry.shape or (1, 1), order="F" if entry.dimensions else "C")
    matrix = np.zeros(entry.shape)
    along = np.arange(min(entry.shape))
    if entry.type.startswith("sparse"):
        rows, columns, values = numbers.reshape(int(entry.keywords["nnz"]), 3).T
        matrix[rows.astype(int) - 1, columns.astype(int) - 1] = values
    elif "diagonal" in entry.type:
        matrix[along, along] = numbers.reshape(len(along))
    else:
        matrix[numbers.astype(int) - 1, along] = 1
        return matrix if entry.keywords["orient"] == "c" else matrix.T
    return matrix


def _load(file: IO[bytes], entry: _Entry, name: str) -> Array:
    try:
        return _matrix(_numbers(file, entry, name), entry, name)
    except InputError:
        raise
    except (ValueError, IndexError, KeyError):
        raise InputError(
            f"{name}, from line {entry.first_line + 1}: the numbers of {entry.name} do not fit its type and size. "
            "Save it again from Octave."
        ) from None


def octave_text_variables(file: IO[bytes], name: str) -> dict[str, Variable]:
    """Return a file's variables, and the fields of its scalar structs. What lies within a cell is left out."""
    variables: dict[str, Variable] = {}
    # Each has the prefix of its fields, and how many are still to come.
    open_parents: list[tuple[str | None, int]] = []
    try:
        for entry in _entries(enumerate(lines_of(file, name, tidy=False))):
            prefix, left = open_parents.pop() if open_parents else ("", 0)
            if left > 1:
                open_parents.append((prefix, left - 1))
            if prefix is not None:
                load = partial(_load, file, entry, name) if _REAL.fullmatch(entry.type) else None
                variables[prefix + entry.name] = Variable(entry.type.removeprefix("sq_"), load, entry.shape)
            if entry.children:
                shows_fields = prefix is not None and entry.type == "scalar struct"
                open_parents.append((f"{prefix}{entry.name}." if shows_fields else None, entry.children))
    except InputError:
        raise
    except (ValueError, KeyError, StopIteration):
        raise InputError(
            f"{name} starts like an Octave workspace, but is damaged. Save it again from Octave."
        ) from None
    return variables
