"""The reader of a table of trial counts that another program wrote."""

import math
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import IO

from gkls2py.errors import InputError
from gkls2py.files.containers import sheets
from gkls2py.files.table import SUMMARY_LABEL, NumberReader, Row, text_rows
from gkls2py.files.text import lines_of, opened, parse_number

MAX_BYTES = 2**26
REQUIRED = ("method", "class", "function", "trials")
SETTINGS = ("budget", "kind", "rule", "count")
_USED = (*REQUIRED, "repeat", "status", *SETTINGS)
_PASSED_OVER = ("", "time_limit", "seed", "code")  # The function gkls_bench keeps these for resuming.
_STATUSES = {
    "solved": ("success", "hit", "found", "ok", "yes", "true"),
    "unsolved": ("failed", "failure", "fail", "not solved", "no", "false"),
    "budget": (),
    "gave up": (),
    "timeout": (),
    "error": (),
    "crashed": (),
}
_STATUS_OF = {word: status for status, words in _STATUSES.items() for word in (status, *words)}
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_COLUMNS = "The columns are method, class, function and trials, and optionally repeat and status."


@dataclass(frozen=True)
class Count:
    """A count is one line of the table. `status` is empty if the file has none, and `trials` may be infinite.

    `gkls_class` is the number of a standard class, or the text by which `gkls_bench` names a custom one.
    """

    line: int
    method: str
    gkls_class: int | str
    function: int
    repeat: int
    trials: float
    status: str
    settings: Mapping[str, str]
    left_box: bool


def read_counts(source: str) -> list[Count]:
    """Return the counts in a text table or a workbook. A header that is repeated further down is passed over."""
    name = "standard input" if source == "-" else source
    with opened(source, MAX_BYTES) as file:
        found, separator = _rows(file, name)
        rows = [row for row in found if row.filled]
    comments = [row for row in rows if row.is_comment]
    header, body = _split_header([row for row in rows if not row.is_comment], comments, name)
    if not body:
        raise InputError(f"{name} holds no counts. {_COLUMNS}")
    reader = NumberReader(name, separator)
    return [_count(row, header, reader) for row in body if _names(row.filled) != header[: len(row.filled)]]


def _rows(file: IO[bytes], name: str) -> tuple[Iterator[Row], str]:
    if file.read(4) != b"PK\3\4":
        return text_rows(lines_of(file, name), name)
    try:
        (sheet,) = sheets(file).values()
        assert sheet.load
        return iter(list(sheet.load())), ";"
    except Exception:  # The library openpyxl fails in many ways on what is no workbook.
        raise InputError(f"{name} is not a workbook of one sheet. Save the counts as CSV.") from None


def _names(cells: list[str]) -> list[str]:
    names = [re.sub(r"^unnamed: \d+$", "", cell.lower()) for cell in cells]
    return [name.removesuffix("s") if name.removesuffix("s") in _USED else name for name in names]


def _split_header(rows: list[Row], comments: list[Row], name: str) -> tuple[list[str], list[Row]]:
    """Return the header and the rows below it. Without a header, the columns are in the usual order."""
    for k, row in enumerate(rows[:20]):
        if "trials" in (header := _names(row.filled)):
            if data := next((above for above in rows[:k] if len(above.filled) >= len(REQUIRED)), None):
                raise InputError(f"{name}, line {data.line} stands above the header. Move it, or remove it.")
            body = rows[k + 1 :]
            if body and len(body[0].filled) == len(header) + 1 and body[0].cells[0] == "1":  # R names no index.
                header = ["", *header]
            return _checked(header, row, name), body
    for row in comments:  # The function numpy.savetxt writes the header as a comment.
        if set(REQUIRED) <= set(header := _names(re.split(r"[\s,;]+", row.cells[0].strip()))):
            return _checked(header, row, name), rows
    if rows and (len(rows[0].filled) != len(REQUIRED) or not re.search(r"\d", rows[0].cells[2])):
        raise InputError(f"{name}, line {rows[0].line} is neither the header nor a count of four cells. {_COLUMNS}")
    return list(REQUIRED), rows


def _checked(header: list[str], row: Row, name: str) -> list[str]:
    for column in _USED:
        if header.count(column) > 1 or (column in REQUIRED and column not in header):
            raise InputError(f"{name}, line {row.line}: the header must name the column {column} once. {_COLUMNS}")
    if unknown := [column for column in header if column not in (*_USED, *_PASSED_OVER)]:
        warnings.warn(f"{name}: these columns are not used: {', '.join(unknown)}. {_COLUMNS}", stacklevel=2)
    return header


def _count(row: Row, header: list[str], reader: NumberReader) -> Count:
    """Return the count in one row, or refuse the row with its line number."""
    place = f"{reader.name}, line {row.line}"
    if len(row.filled) > len(header) or (len(row.cells) < len(header) and not row.is_padded):
        raise InputError(
            f"{place} has {len(row.filled)} cells, but the table has {len(header)} columns. "
            "Write no thousands separators, and put a name that holds a separator in quotes."
        )
    cells = dict.fromkeys(header, "") | dict(zip(header, row.cells, strict=False))

    def whole(column: str, text: str, low: int, high: float) -> int:
        wanted = f"{column} must be a whole number from {low} to {high:,.0f}"
        if _GROUPED.fullmatch(text):
            raise InputError(f"{place}: {text!r} could mean decimals or thousands. Write it with digits alone.")
        number = reader.read(text, row.line, f"The {wanted}.")
        if not (low <= number <= high and number.is_integer()):
            raise InputError(f"{place}: the {wanted}; got {text!r}.")
        return int(number)

    if not cells["method"] or not cells["method"].isprintable():
        raise InputError(f"{place}: the method has no printable name. Name it on every line.")
    if row.is_padded and cells["method"].startswith("="):
        reader.read(cells["method"], row.line, "")  # It explains a formula that was never computed.
    if SUMMARY_LABEL.fullmatch(cells["method"]):
        raise InputError(f"{place} looks like a summary of the others. Remove it, or give the method another name.")
    status = _status(cells.get("status", ""), place)
    trials = cells["trials"]
    is_endless = parse_number(trials) == math.inf or (status == "unsolved" and trials.lower() in ("", "nan", "na", "-"))
    if trials.startswith(">") or is_endless:
        if status == "solved":
            raise InputError(f"{place}: a solved run needs its number of trials; got {trials!r}.")
        status = status or ("unsolved" if is_endless else "budget")
    least = 1 if status in ("", "solved") else 0
    named = cells["class"].lower()
    return Count(
        line=row.line,
        method=cells["method"],
        gkls_class=named if named.startswith("dim=") else whole("class", re.sub("^class[ _]?", "", named), 1, 8),
        function=whole("function", cells["function"], 1, 100),
        repeat=whole("repeat", cells["repeat"], 0, 2**32) if cells.get("repeat") else 1,
        trials=math.inf if is_endless else whole("trials", trials.lstrip("> "), least, 1e15),
        status=status,
        settings={column: cells[column] for column in SETTINGS if cells.get(column)},
        left_box=cells.get("code", "").lower().endswith("-left"),
    )


def _status(text: str, place: str) -> str:
    word = re.sub(r"[\s_-]+", " ", text.lower())
    if word and word not in _STATUS_OF:
        raise InputError(f"{place}: the status {text!r} is unclear. Write one of: {', '.join(_STATUSES)}.")
    return _STATUS_OF.get(word, "")
