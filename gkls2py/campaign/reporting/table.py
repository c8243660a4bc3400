"""A table of a report, before it takes any format."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

from gkls2py.campaign.reporting.tally import WHOLE_CLASS, Tally, functions_in_words
from gkls2py.files import table_formats


@dataclass(frozen=True)
class Table:
    """A table's cells as text, and the same figures as plain numbers.

    Attributes:
        name: the stem of its files.
        note: what it means. In LaTeX this has a file of its own, because the author writes the caption.
        left: how many leading columns are the text that identifies a row.
        data: a header and rows of plain numbers, for CSV.
        bold: the (row, column) of each cell to stress.
        remarks: lines that must stand under it in every format, such as what it leaves out.
    """

    name: str
    title: str
    note: str
    header: Sequence[str]
    left: int
    rows: Sequence[Sequence[str]]
    data: Sequence[Sequence[Any]]
    bold: frozenset[tuple[int, int]] = frozenset()
    remarks: Sequence[str] = ()

    @property
    def paragraphs(self) -> list[str]:
        return [text for text in (self.note, *self.remarks) if text]

    def as_text(self) -> str:
        body = table_formats.aligned(self.header, self.rows, range(self.left), keys=self.left)
        return "\n".join([self.title, body, *(table_formats.wrapped(text, "  ") for text in self.paragraphs)])

    def as_html(self) -> str:
        body = table_formats.html(self.header, self.rows, self.left, self.bold)
        paragraphs = "".join(f"<p class=caption>{escape(text)}</p>" for text in self.paragraphs)
        return f'<h2 id="{self.name}">{self.title}</h2><div class=wide>{body}</div>{paragraphs}'


def with_scope(table: Table, tally: Tally) -> Table:
    """Return a table of classes that says, in every format, if it lacks runs, or functions, or mixes versions."""
    remarks = [*table.remarks, *tally.doubts]
    lacking = []
    for method in tally.methods:
        groups = [group for group in tally.planned_classes if (group, method) not in tally.cells]
        if groups:
            lacking.append(f"{method} on {'any class' if groups == tally.planned_classes else ', '.join(groups)}")
    if lacking:
        remarks.append(f"There are no runs of {'; '.join(lacking)}.")
    count = len(tally.plan.options.functions)
    data = table.data
    if count < WHOLE_CLASS and table.rows:
        remarks.append(f"These figures rest on {functions_in_words(count)} of the {WHOLE_CLASS} in a class.")
        if "functions" not in data[0]:
            data = [[*data[0], "functions"], *([*row, count] for row in data[1:])]
    return replace(table, remarks=remarks, data=data)


def without_empty_columns(
    header: Sequence[str], rows: Sequence[Sequence[str]], left: int
) -> tuple[list[str], list[list[str]]]:
    """Return a header and rows without the columns of figures that hold nothing but dashes."""
    kept = [c for c in range(len(header)) if c < left or any(row[c] != "-" for row in rows)]
    return [header[c] for c in kept], [[row[c] for c in kept] for row in rows]
