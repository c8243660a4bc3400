"""A table as plain text, CSV, Markdown or HTML. In each of them, text stays text."""

import csv
import io
import re
from collections.abc import Container, Iterable, Sequence
from html import escape

Rows = Iterable[Sequence[str]]
Places = Container[tuple[int, int]]  # (row, column), with the header not counted


def aligned(header: Sequence[str], rows: Rows, left: Container[int] = (0,)) -> str:
    """Columns that are never wrapped or cut, whatever the terminal's width."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(widths[i]) if i in left else cell.rjust(widths[i]) for i, cell in enumerate(line)).rstrip()
        for line in (header, ["-" * width for width in widths], *lines[1:])
    )


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """A spreadsheet would run a cell that starts like a formula, so such text gets a leading apostrophe."""

    def safe(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([safe(cell) for cell in row] for row in rows)
    return text.getvalue()


def markdown(header: Sequence[str], rows: Rows, left: int, bold: Places = ()) -> str:
    """The first `left` columns are text, and the others numbers."""

    def line(row: int, cells: Sequence[str]) -> list[str]:
        texts = [re.sub(r"([\\`*_\[\]<|$&~])", r"\\\1", cell) for cell in cells]
        return [f"**{text}**" if (row, column) in bold else text for column, text in enumerate(texts)]

    rule = [":--" if column < left else "--:" for column in range(len(header))]
    lines = [line(-1, header), rule, *(line(row, cells) for row, cells in enumerate(rows))]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def html(header: Sequence[str], rows: Rows, left: int, bold: Places = ()) -> str:
    def line(tag: str, row: int, cells: Sequence[str]) -> str:
        parts = []
        for column, cell in enumerate(cells):
            text = f"<strong>{escape(cell)}</strong>" if (row, column) in bold else escape(cell)
            parts.append(f"<{tag}{' class=text' if column < left else ''}>{text}</{tag}>")
        return f"<tr>{''.join(parts)}</tr>\n"

    body = "".join(line("td", row, cells) for row, cells in enumerate(rows))
    return f"<table>{line('th', -1, header)}{body}</table>"
