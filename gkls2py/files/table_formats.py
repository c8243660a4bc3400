"""A table as plain text, CSV, Markdown, LaTeX or HTML. In each of them, text stays text."""

import csv
import io
import re
from collections.abc import Container, Iterable, Sequence
from html import escape

Rows = Iterable[Sequence[str]]
_LATEX = {
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "*": "{*}"},
}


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


def markdown(header: Sequence[str], rows: Rows, left: int) -> str:
    """The first `left` columns are text, and the others numbers."""
    lines = [[re.sub(r"([\\`*_\[\]<|$&~])", r"\\\1", cell) for cell in row] for row in (header, *rows)]
    lines.insert(1, [":--" if i < left else "--:" for i in range(len(header))])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex(header: Sequence[str], rows: Rows, left: int) -> str:
    """A tabular that needs no package."""
    head, *body = (
        " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in row) + r" \\" for row in (header, *rows)
    )
    columns = "l" * left + "r" * (len(header) - left)
    return "\n".join(
        [rf"\begin{{tabular}}{{{columns}}}", r"\hline", head, r"\hline", *body, r"\hline", "\\end{tabular}\n"]
    )


def html(header: Sequence[str], rows: Rows, left: int) -> str:
    def line(tag: str, row: Sequence[str]) -> str:
        cells = (f"<{tag}{' class=text' * (i < left)}>{escape(cell)}</{tag}>" for i, cell in enumerate(row))
        return f"<tr>{''.join(cells)}</tr>\n"

    return f"<table>{line('th', header)}{''.join(line('td', row) for row in rows)}</table>"
