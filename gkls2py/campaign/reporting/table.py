"""A table, before it takes any format."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Table:
    """
    Attributes:
        name: of its files.
        left: how many leading columns are text.
        data: a header and rows of plain numbers, for CSV.
        bold: the (row, column) of each cell to stress.
        sources: lines that must stand under it in every format.
    """

    name: str
    title: str
    note: str
    header: Sequence[str]
    left: int
    rows: Sequence[Sequence[str]]
    data: Sequence[Sequence[Any]]
    bold: frozenset[tuple[int, int]] = frozenset()
    sources: Sequence[str] = ()
