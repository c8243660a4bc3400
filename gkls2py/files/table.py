"""This module splits text into rows of cells, and reads cells as numbers, for every reader of tables."""

import csv
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from gkls2py.errors import InputError
from gkls2py.files.text import parse_number

SUMMARY_LABEL = re.compile(r"(totals?|sum|mean|average):?", re.IGNORECASE)
_SEPARATORS = (";", "\t", ",", "|", " ")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
# Spreadsheets write their errors in capitals, in the user's language: #N/A, #NV, #¡VALOR!, #ΔΙΑΙΡ./0!.
_SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[^\W\d_]+[./\w]*[!?]?|###+")
_MISSING = re.compile(r"na|n/a|null|none|missing|<na>|[-?.]*|[#=].*", re.IGNORECASE)
_PRINTED_ARRAY = re.compile(r"\s*(array\()?\[\s*(\[\s*)?[+-]?(\.?\d|nan|inf)")
SAMPLE = 50  # A table's form is read from this many rows.


class Row(NamedTuple):
    """A row is one line of a table.

    A comment has one cell. `is_padded` says that the row may lack its empty last cells, as those of a workbook do.
    """

    line: int
    cells: list[str]
    is_comment: bool = False
    is_padded: bool = False

    @property
    def filled(self) -> list[str]:
        """These are the cells without the empty ones that spreadsheets pad a row with."""
        end = len(self.cells)
        while end and not self.cells[end - 1]:
            end -= 1
        return self.cells[:end]


def _split(line: str, separator: str) -> list[str]:
    """Return a line's cells, without their quotes and the spaces around them."""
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


def is_missing(cell: str) -> bool:
    """Say whether a cell stands for a number that is not there, as NA, an error and a formula without a result do."""
    return _MISSING.fullmatch(cell) is not None


def _is_spreadsheet_error(cell: str) -> bool:
    return _SPREADSHEET_ERROR.fullmatch(cell) is not None and cell == cell.upper()


def _separator(lines: list[str]) -> str:
    """Return the separator that gives the most numbers, and leaves the fewest inside other cells."""

    def merit(separator: str) -> int:
        total = 0
        for cells in (_split(line[:2000], separator) for line in lines):
            damaged = sum(parse_number(c) is None and re.search(r"\d[\s,;|]|[\s,;|]-?\d", c) is not None for c in cells)
            total += count_numbers(cells) - damaged if len(cells) > 1 else -1
        return total

    return max(_SEPARATORS, key=merit)


def _has_comment_mark(line: str) -> bool:
    return line.lstrip().startswith(("#", "%"))


def _is_data(cells: list[str], separator: str) -> bool:
    """Say whether a line with a comment mark and the table's width is a row, whose first cell is an error or a name."""
    if _is_spreadsheet_error(cells[0]):
        is_unmistakable = separator != " " or cells[0].endswith(("!", "?", "/A"))
        return is_unmistakable and (count_numbers(cells) > 0 or all(map(is_missing, cells)))
    is_name = re.match(r"#\w", cells[0]) is not None and parse_number(cells[0][1:]) is None
    return is_name and separator != " " and count_numbers(cells) >= 2


def _could_be_data(line: str, separator: str, width: int, is_at_the_top: bool) -> bool:
    """Say whether a comment has the table's shape. Words alone are a header at the top, and prose between spaces."""
    for cells in (_split(line, separator), _split(line.lstrip("#% \t"), separator)):
        has_number = count_numbers(cells) > 0 or re.search(r"(?<![\w(\[])\d", line)
        has_values = has_number or any(is_missing(cell) for cell in cells[1:] if cell)
        if len(cells) == width and (has_values or not (is_at_the_top or separator == " ")):
            return True
    return False


def _without_brackets(numbered: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Give the rows of an array as NumPy prints it. A long row is wrapped, and ends with its closing bracket."""
    begun: list[str] = []
    number = 0
    for number, line in numbered:
        *closed, rest = line.split("]")
        for piece in closed:
            if row := " ".join([*begun, piece]).rpartition("[")[2].strip(" ,"):
                yield number, row
            begun = []
        if begun or "[" in rest:
            begun.append(rest)
        elif not re.fullmatch(r"[\s,]*((shape|dtype)=.*|\))?\s*", rest):
            yield number, rest  # This is no number, as with the dots of a shortened array, so it gets its message.
    if begun:
        yield number, " ".join(begun)


def _warn_of_lines(name: str, lines: list[int], what: str) -> None:
    if lines:
        listed = ", ".join(map(str, lines[:20])) + (f" and {len(lines) - 20:,} more" if len(lines) > 20 else "")
        warnings.warn(f"{name}, line{'s' * (len(lines) > 1)} {listed}: {what}", stacklevel=2)


def text_rows(lines: Iterable[str], name: str) -> tuple[Iterator[Row], str]:
    """Return the rows, without blank lines, and their separator.

    A line with a comment mark and the table's shape could be either, so at the end a warning says how it was read.
    """
    numbered: Iterator[tuple[int, str]] = ((number, line) for number, line in enumerate(lines, 1) if line.strip(" "))
    first = list(islice(numbered, 1))
    numbered = chain(first, numbered)
    if first and _PRINTED_ARRAY.match(first[0][1]):
        numbered = _without_brackets(numbered)
    start = []
    sample = list[str]()
    for number, line in numbered:
        if not re.fullmatch(r'"?sep=."?', line):  # This is Excel's note on the separator.
            start.append((number, line))
            if not _has_comment_mark(line):
                sample.append(line)
        if len(sample) == SAMPLE or len(start) == 100_000:
            break
    sample = sample or [line for _, line in start[:SAMPLE]]
    separator = _separator(sample)
    widths = Counter(len(_split(line, separator)) for line in reversed(sample))
    width = max(widths, key=widths.__getitem__, default=0)

    def rows() -> Iterator[Row]:
        read: list[int] = []
        passed_over: list[int] = []
        is_at_the_top = True
        for number, line in chain(start, numbered):
            cells = _split(line, separator)
            if _has_comment_mark(line):
                if len(cells) != width or not _is_data(cells, separator):
                    if _could_be_data(line, separator, width, is_at_the_top):
                        passed_over.append(number)
                    yield Row(number, [line.lstrip("#% \t")], is_comment=True)
                    continue
                if not _is_spreadsheet_error(cells[0]):
                    read.append(number)
            if len(cells) > 1 or any(cells):
                is_at_the_top = False
                yield Row(number, cells)
        _warn_of_lines(name, read, "read as data, because # is part of a name. For a comment, put a space after the #.")
        _warn_of_lines(
            name, passed_over, "passed over as a comment, though it looks like data. If it is, remove the mark."
        )

    return rows(), separator


class NumberReader:
    """This reads a table's cells as numbers, and sees that one decimal mark runs through them."""

    def __init__(self, name: str, separator: str) -> None:
        self.name = name
        self.separator = separator
        self.first_with: dict[str, tuple[int, str]] = {}
        self.commas_are_decimal = separator == ";"

    def read(self, cell: str, line: int, cure: str) -> float:
        """Return a cell's number, or refuse it with what it seems to be."""
        if (number := parse_number(cell)) is None:
            found = f"{cell[:40]!r} is not a number" if cell else "a cell is empty"
            if _is_spreadsheet_error(cell):
                found = f"{cell[:40]!r} is a spreadsheet's error"
            elif cell.startswith("="):
                found = f"the formula {cell[:40]!r} has never been computed"
                cure = "Open the file in a spreadsheet program, let it calculate, and save it again."
            elif cell == "...":
                found = "dots stand for numbers that were left out"
                cure = "Write the whole array with numpy.savetxt or numpy.save."
            raise InputError(f"{self.name}, line {line}: {found}. {cure}")
        if "." in cell:
            self.first_with.setdefault(".", (line, cell))
        elif "," in cell:
            self.first_with.setdefault(",", (line, cell))
            self.commas_are_decimal = self.commas_are_decimal or not _COULD_BE_THOUSANDS.fullmatch(cell)
        return number

    def check_marks(self) -> None:
        """Refuse a table that mixes decimal points and commas, or whose commas could all mark thousands."""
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
