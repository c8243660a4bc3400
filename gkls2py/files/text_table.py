"""A table of points in CSV or whitespace text."""

import csv
import re
from array import array

import numpy as np

from gkls2py.arrays import Array
from gkls2py.errors import InputError
from gkls2py.files.text import parse_number

_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SPREADSHEET_ERROR = re.compile(r"#(N/[AV]\b|[A-Z/0]+[!?]|##+(?=[,;\t]))")  # not a comment
_SEPARATORS = (";", "\t", ",", "|", " ")


def parse_points(lines: list[str], dim: int, name: str) -> Array:
    """Comments, blank rows, and titles or a header above the first point are passed over."""
    rows = [(n, line.strip()) for n, line in enumerate(lines, 1) if line.strip(' \t,;"')]
    for n, line in rows:
        if mark := _SPREADSHEET_ERROR.match(line):
            raise InputError(f"{name}, line {n}: {mark[0]!r} is a spreadsheet's error. Correct it or remove the line.")
    rows = [(n, line) for n, line in rows if line[0] not in "#%"]
    first = next((i for i, (_, line) in enumerate(rows) if not _is_heading(line)), None)
    if first is None:
        raise InputError(f"{name} holds no points. Give one point a line, as {dim} numbers.")
    separator = _separator(rows[first][1], dim)
    numbers = array("d")
    with_point: list[tuple[int, str]] = []
    with_comma: list[tuple[int, str]] = []
    for n, line in rows[first:]:
        cells = _split(line, separator)
        if len(cells) != dim:
            raise InputError(
                f"{name}, line {n}: a point needs {dim} numbers, but {line[:60]!r} has {len(cells)}. "
                "Give one point a line, with the same separator throughout, and check --dim."
            )
        for cell in cells:
            if (number := parse_number(cell)) is None:
                raise InputError(f"{name}, line {n}: {cell[:40]!r} is not a number. Correct it or remove the line.")
            numbers.append(number)
            if "," in cell:
                with_comma.append((n, cell))
            elif "." in cell and not with_point:
                with_point.append((n, cell))
    _check_decimal_marks(with_point, with_comma, separator, name)
    header = _split(rows[first - 1][1].lower(), separator) if first else []
    return np.frombuffer(numbers).reshape(-1, dim)[:, _column_order(header, dim)]


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in line.rstrip(";").split()]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:  # spreadsheets pad rows with empty cells
        cells.pop()
    return cells


def _numbers_in(cells: list[str]) -> int:
    return sum(parse_number(cell) is not None for cell in cells)


def _separator(line: str, dim: int) -> str:
    """The one that best splits the first point into `dim` numbers."""

    def merit(separator: str) -> tuple[bool, bool, int]:
        cells = _split(line, separator)
        return _numbers_in(cells) == len(cells) == dim, len(cells) == dim, _numbers_in(cells)

    return max(_SEPARATORS, key=merit)


def _is_heading(line: str) -> bool:
    """Whether the line is words, rather than a point, good or damaged."""
    if re.match(r'"?[+-]?[.,]?\d', line):
        return False
    words = re.split(r'[\s,;|"]+', line.strip('"'))
    is_prose = len(re.findall(r"[^\W\d]{2,}", line)) >= 2 and re.search(r"[^\W\d] +\w", line) is not None
    return not _numbers_in(words) or (is_prose and _numbers_in(words) < len(words) - 1)


def _check_decimal_marks(points: list[tuple[int, str]], commas: list[tuple[int, str]], sep: str, name: str) -> None:
    if points and commas:
        raise InputError(
            f"{name}: line {points[0][0]} has {points[0][1]!r} and line {commas[0][0]} has {commas[0][1]!r}. "
            "Use one decimal mark throughout, and no thousands separators."
        )
    if commas and sep != ";" and all(_COULD_BE_THOUSANDS.fullmatch(cell) for _, cell in commas):
        raise InputError(
            f"{name}, line {commas[0][0]}: the comma in {commas[0][1]!r} could mark decimals or thousands. "
            "Write the numbers with a decimal point."
        )


def _column_order(header: list[str], dim: int) -> list[int]:
    """A header that names the coordinates, such as "y,x", decides their order."""
    for names in (list("xyz"[:dim]), [f"x{j + 1}" for j in range(dim)]):
        if len(names) == dim and sorted(header) == sorted(names):
            return [header.index(name) for name in names]
    return list(range(dim))
