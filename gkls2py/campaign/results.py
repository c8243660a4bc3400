"""This module opens stored results for a user's own analysis."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gkls2py.campaign import store
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tables import early_endings_table, main_tables, summary_tables
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.support.console import printable

NO_RUNS = "No run has finished yet."


class Results:
    """These are the results in a campaign's folder. A prompt shows their main table, and `print` shows more.

    Attributes:
        options: as in campaign.json, like `groups` and `methods`.
        trials: for each (class, method), an array with one row for each repeat and one column for each function. It
            holds the trials to the first hit, infinity where there was none, and NaN where that is not known, because
            the run is still to come or was cut off.
    """

    def __init__(self, folder: str | Path, published: bool = True) -> None:
        self._show(Tally(Path(folder)), published)

    @classmethod
    def _of(cls, tally: Tally, published: bool) -> "Results":
        """Return the results that a report has already read."""
        results = cls.__new__(cls)
        results._show(tally, published)
        return results

    def _show(self, tally: Tally, published: bool) -> None:
        self.folder = tally.folder
        self._published = published
        self._tally = tally
        plan = json.loads(json.dumps(tally.plan.to_json()))
        self.options, self.groups, self.methods = (plan[key] for key in ("options", "groups", "methods"))
        self.trials = {key: cell.trials for key, cell in tally.cells.items()}

    def records(self) -> Iterator[dict[str, Any]]:
        """Give every finished run, as it is stored. `pandas.DataFrame(results.records())` makes a table of them."""
        return (json.loads(line) for line, _ in store.read_lines(self.folder))

    def _main_tables(self) -> list[Table]:
        """Return the main table and that of the runs that ended early, without which it cannot be read."""
        return [table for table in (*main_tables(self._tally), early_endings_table(self._tally)) if table.rows]

    def __repr__(self) -> str:
        return _as_text(self._main_tables())

    def _repr_html_(self) -> str:
        return "".join(table.as_html() for table in self._main_tables()) or NO_RUNS

    def __str__(self) -> str:
        return _as_text(summary_tables(self._tally, self._published))


def _as_text(tables: list[Table]) -> str:
    """Return the tables that have rows, as text that `print` can write whatever the output's encoding."""
    return printable("\n\n".join(table.as_text() for table in tables if table.rows)) or NO_RUNS
