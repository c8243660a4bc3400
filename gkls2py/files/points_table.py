"""This module finds the points in a table. No line that could be data is dropped without a message."""

import re
import warnings
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from gkls2py.errors import InputError
from gkls2py.files.columns import Selection, chosen_columns, coordinate_columns, given_columns
from gkls2py.files.table import SAMPLE, SUMMARY_LABEL, NumberReader, Row, count_numbers, is_missing
from gkls2py.files.text import parse_number
from gkls2py.files.variables import require_room
from gkls2py.support.arrays import Array

MOST_TRANSPOSED = 4_000_000  # A transposed table has at most this many cells, because all are held at once.
_LIKE_A_VALUE = re.compile(r"^\W*\d|[-+*/^]\d|\d[*/^]|^-?pi\b|^(sqrt|exp|sin|cos|log)[(\[]", re.IGNORECASE)
_LIKE_A_NUMBER = re.compile(r"\W*\d")
_CURE = "Correct it or remove the line. If the line is a header, give --header; for other columns, --columns."


def _words(row: Row) -> list[str]:
    """Return a row's cells. A line that is one cell, as a comment is, is split at any separator."""
    return re.split(r"[,;|\t ]+", row.cells[0].replace('"', "").strip()) if len(row.filled) == 1 else row.filled


def _is_numbered(cells: list[str]) -> bool:
    return any(cells == [str(k) for k in range(first, first + len(cells))] for first in (0, 1))


def _could_be_a_point(row: Row, usual_width: int, dim: int, after_header: bool) -> bool:
    """Say whether a row could be a point, and not a title or a header.

    A damaged point counts as one, so that it gets an error and is not passed over.
    """
    cells = [cell for cell in row.cells if cell]
    numbers = count_numbers(cells)
    # Above a table with an index, pandas writes a header such as ",0,1".
    is_pandas_header = not row.cells[0] and len(cells) == dim == usual_width - 1 and _is_numbered(cells)
    if not cells or is_pandas_header:
        return False
    if not numbers:
        is_damaged = len(cells) > 1 and all(_LIKE_A_NUMBER.match(cell) for cell in cells)
        missing = sum(map(is_missing, cells))
        return is_damaged or (len(cells) > 1 and missing >= min(dim, len(cells)))
    is_as_wide = len(row.filled) == usual_width or (numbers >= dim and (after_header or row.is_padded))
    is_prose = numbers < dim and len(cells) - numbers >= 2 and not after_header
    return parse_number(cells[0]) is not None or (is_as_wide and not is_prose)


def _note(name: str, row: Row, what: str) -> None:
    warnings.warn(f"{name}, line {row.line}: {what}", stacklevel=2)


def _looks_like_values(row: Row) -> bool:
    """Say whether a row holds something such as Pi/4 or NA, and not just names or the numbers of the columns."""
    cells = [cell for cell in row.cells if cell]
    return not _is_numbered(cells) and any(_LIKE_A_VALUE.search(cell) or is_missing(cell) for cell in cells)


def _find_header(above: list[Row], width: int, is_declared: bool, name: str) -> list[str]:
    """Return the header's cells, and warn of other lines above the first point that could be data.

    The header is the last line that names the coordinates. Failing that, it is the last that is as wide as the table.
    """
    naming = [
        row for row in above if coordinate_columns(_words(row)) and (len(_words(row)) == width or len(row.filled) > 1)
    ]
    fitting = [row for row in above if not row.is_comment and len(row.filled) > 1 and width - len(row.filled) in (0, 1)]
    header = next(reversed(naming or fitting), None)
    if header and not naming and not is_declared and _looks_like_values(header):
        _note(name, header, "it is read as the header. If it is, give --header; if it is a point, write numbers.")
    for row in above:
        if row is header or row.is_comment:
            continue
        if not row.filled and header and row.line > header.line:
            raise InputError(f"{name}, line {row.line}: the row is empty. Remove the line, or write NaN in its cells.")
        has_place_of_a_point = (header and row.line > header.line) or (len(row.filled) == width and not naming)
        if not row.filled or has_place_of_a_point or re.search(r"\d", " ".join(row.cells)):
            _note(name, row, f"{' '.join(row.filled)[:40]!r} is passed over, as part of the heading.")
    return _words(header) if header else []


def _unnamed_columns(header: list[str], sample: list[Row], name: str) -> tuple[list[str], int]:
    """Return the header with a name for every column, and how many of the first columns are an index or empty."""
    if header and len(header) == len(sample[0].filled) - 1:  # R gives the column of its row names no name.
        firsts = [row.cells[0] for row in sample if row.filled]
        if not count_numbers(firsts) or _is_numbered(firsts):
            header = ["", *header]
    if header and len(header) < len(sample[0].filled):
        raise InputError(
            f"{name}, line {sample[0].line} has {len(sample[0].filled)} cells, but the header has {len(header)}. "
            "Name every column, and do not use the comma both between cells and for decimals."
        )
    leading = header or sample[0].filled
    return header, next((k for k, cell in enumerate(leading) if cell and not cell.startswith("Unnamed: ")), 0)


def _transposed(rows: Iterator[Row], name: str) -> Iterator[Row]:
    """Return a table's columns as rows. All its lines must be equally long."""
    lines = []
    cells = 0
    for row in (row for row in rows if not row.is_comment and row.filled):
        lines.append(row)
        cells += len(row.cells)
        if cells > MOST_TRANSPOSED:
            raise InputError(f"--transpose takes a table of at most {MOST_TRANSPOSED:,} cells. Save {name} as .npy.")
        if len(row.filled) != len(lines[0].filled):
            raise InputError(f"{name}, line {row.line} is not as long as line {lines[0].line}, so --transpose fails.")
    return (Row(k, list(column)) for k, column in enumerate(zip(*(row.filled for row in lines), strict=True), 1))


def _split_heading(rows: Iterator[Row], dim: int, selection: Selection, name: str) -> tuple[list[str], list[Row]]:
    """Return the header, and the first rows of points."""
    start: list[Row] = []
    while sum(not row.is_comment for row in start) < SAMPLE and (more := list(islice(rows, SAMPLE + len(start)))):
        start += more
    widths = Counter(len(row.filled) for row in start if not row.is_comment and count_numbers(row.cells))
    width = max(widths, key=lambda width: (widths[width], -width), default=dim)

    first = len(start)
    after_header = bool(selection.columns)
    for k, row in enumerate(start):
        if not row.is_comment and (selection.header is False or _could_be_a_point(row, width, dim, after_header)):
            first = k
            break
        after_header = after_header or bool(coordinate_columns(_words(row)))
    above = start[:first]
    points = start[first:]
    header = [] if selection.header is False else _find_header(above, width, bool(selection.header), name)
    if selection.header and points and not any(len(row.filled) > 1 for row in above):
        header = points[0].filled
        points = points[1:]
    elif selection.header is None and not header and len(points) > 1 and _is_numbered(points[0].filled):
        _note(name, points[0], "it is read as a point. If it numbers the columns, give --header; if not, --no-header.")
    return header, [row for row in points if not row.is_comment]


def points_in_table(rows: Iterator[Row], separator: str, dim: int, selection: Selection, name: str) -> Array:
    """Return the points of a table as an n x dim array, once its header and its columns are found."""
    if selection.transpose:
        rows = _transposed(rows, name)
        name = f"{name} (transposed)"
    header, sample = _split_heading(rows, dim, selection, name)
    if not any(row.filled for row in sample):
        raise InputError(f"{name} holds no points. Give one point a line, as {dim} numbers.")
    header, unnamed = _unnamed_columns(header, sample, name)
    width = len(header or sample[0].filled)
    columns: list[int] | None
    if selection.columns:
        columns = given_columns(selection.columns, header, width, dim, name)
    elif (columns := chosen_columns(header, list(range(unnamed, width)), dim, name)) is None:
        cure = "Check --dim, or choose the coordinates with --columns."
        if len(sample) == dim:
            cure = "If each column is a point, give --transpose. Otherwise check --dim, or choose with --columns."
        raise InputError(
            f"{name}, line {sample[0].line}: a point needs {dim} numbers, but it has {width - unnamed}. {cure}"
        )
    must_be_empty = 0 if header or selection.columns else unnamed
    return _read(chain(sample, rows), columns, width, must_be_empty, NumberReader(name, separator))


def _read(rows: Iterator[Row], columns: list[int], width: int, must_be_empty: int, reader: NumberReader) -> Array:
    """Read these columns of every row. An empty row between points is an error, as it would shift the results."""
    numbers = array("d")
    name = reader.name
    empty: Row | None = None
    for row in rows:
        if row.is_comment:
            continue
        if not any(row.cells):
            empty = empty or row
            continue
        if empty:
            raise InputError(
                f"{name}, line {empty.line}: the row is empty. Remove the line, or write NaN in its cells."
            )
        cells = row.cells + [""] * (width - len(row.cells)) if row.is_padded else row.cells
        if len(cells) < width or any(cells[width:]) or any(cells[:must_be_empty]):
            raise InputError(
                f"{name}, line {row.line} has {len(row.filled)} cells, but the table has {width} columns. "
                "Give one point a line, with the same separator throughout."
            )
        if SUMMARY_LABEL.fullmatch(cells[0]):
            _note(name, row, f"{cells[0]!r} is read as a point. If it sums up the table, remove the line.")
        numbers.extend([reader.read(cells[column], row.line, _CURE) for column in columns])
        require_room(len(numbers), name)
    reader.check_marks()
    if empty and not empty.is_padded:
        _note(name, empty, "the rows from here on are empty, so they have no results.")
    return np.frombuffer(numbers).reshape(-1, len(columns))
