"""Text as rows of cells, and cells as numbers, for every reader of tables."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from gkls2py.errors import InputError
from gkls2py.files.text import parse_number

SUMMARY_LABEL = re.compile(r"(totals?|sum|mean|average):?", re.IGNORECASE)
_SEPARATORS = (";", "\t", ",", "|", " ")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SPREADSHEET_ERROR = re.compile(r"#(N/[AV]\b|[A-Z/0]+[!?]|##+(?=[,;\t]))")  # not a comment
SAMPLE = 50  # the rows that a table's form is read from


class Row(NamedTuple):
    """A comment has one cell, its text. `is_padded` says that empty cells at its end were left out."""

    line: int
    cells: list[str]
    is_comment: bool = False
    is_padded: bool = False

    @property
    def filled(self) -> list[str]:
        """Without the empty cells that spreadsheets pad a row with."""
        end = len(self.cells)
        while end and not self.cells[end - 1]:
            end -= 1
        return self.cells[:end]


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line.rstrip("; \t"))]
    cells = line.split(separator)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = [line]
    return [cell.strip() for cell in cells]


def count_numbers(cells: Iterable[str]) -> int:
    return sum(parse_number(cell) is not None for cell in cells)


def _separator(lines: list[str]) -> str:
    """The one that gives the most numbers, and leaves the fewest inside other cells."""

    def merit(separator: str) -> int:
        total = 0
        for cells in (_split(line[:2000], separator) for line in lines):
            damaged = sum(parse_number(c) is None and re.search(r"\d[\s,;|]|[\s,;|]-?\d", c) is not None for c in cells)
            total += count_numbers(cells) - damaged if len(cells) > 1 else -1
        return total

    return max(_SEPARATORS, key=merit)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%")) and not _SPREADSHEET_ERROR.match(line.lstrip())


def text_rows(lines: Iterable[str]) -> tuple[Iterator[Row], str]:
    """The rows, without blank lines, and their separator."""
    numbered = ((number, line) for number, line in enumerate(lines, 1) if line.strip(" "))
    start = []
    sample = list[str]()
    for number, line in numbered:
        if not re.fullmatch(r'"?sep=."?', line):  # Excel's note on the separator
            start.append((number, line))
            sample += [] if _is_comment(line) else [line]
        if len(sample) == SAMPLE or len(start) == 100_000:
            break
    separator = _separator(sample)

    def rows() -> Iterator[Row]:
        for number, line in chain(start, numbered):
            if _is_comment(line):
                yield Row(number, [line.lstrip("#% \t")], is_comment=True)
            elif len(cells := _split(line, separator)) > 1 or any(cells):
                yield Row(number, cells)

    return rows(), separator


class NumberReader:
    """Reads a table's cells, and sees that one decimal mark runs through them."""

    def __init__(self, name: str, separator: str) -> None:
        self.name = name
        self.separator = separator
        self.first_with: dict[str, tuple[int, str]] = {}
        self.commas_are_decimal = separator == ";"

    def read(self, cell: str, line: int, cure: str) -> float:
        if (number := parse_number(cell)) is None:
            found = f"{cell[:40]!r} is not a number" if cell else "a cell is empty"
            if _SPREADSHEET_ERROR.match(cell):
                found = f"{cell[:40]!r} is a spreadsheet's error"
            raise InputError(f"{self.name}, line {line}: {found}. {cure}")
        if "." in cell:
            self.first_with.setdefault(".", (line, cell))
        elif "," in cell:
            self.first_with.setdefault(",", (line, cell))
            self.commas_are_decimal = self.commas_are_decimal or not _COULD_BE_THOUSANDS.fullmatch(cell)
        return number

    def check_marks(self) -> None:
        point, comma = self.first_with.get("."), self.first_with.get(",")
        if point and comma:
            raise InputError(
                f"{self.name}: line {point[0]} has {point[1]!r} and line {comma[0]} has {comma[1]!r}. "
                "Use one decimal mark throughout, and no thousands separators."
            )
        if comma and not self.commas_are_decimal:
            raise InputError(
                f"{self.name}, line {comma[0]}: the comma in {comma[1]!r} could mark decimals or thousands. "
                "Write the numbers with a decimal point."
            )
