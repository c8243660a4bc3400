"""This module holds a table of a report, before it takes any format."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from gkls2py.files import table_formats


@dataclass(frozen=True)
class Table:
    """A table holds its cells as text, and the same figures as plain numbers.

    Attributes:
        name: the stem of its files.
        note: what it means. In LaTeX this is only a comment, because the author writes the caption.
        left: how many leading columns are text.
        data: a header and rows of plain numbers, for CSV.
        bold: the (row, column) of each cell to stress.
        remarks: lines that must stand under it in every format.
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
        body = table_formats.aligned(self.header, self.rows, range(self.left))
        return "\n".join([self.title, body, *(table_formats.wrapped(text, "  ") for text in self.paragraphs)])

    def as_html(self) -> str:
        body = table_formats.html(self.header, self.rows, self.left, self.bold)
        paragraphs = "".join(f"<p>{escape(text)}</p>" for text in self.paragraphs)
        return f"<h2>{self.title}</h2><div class=wide>{body}</div>{paragraphs}"
