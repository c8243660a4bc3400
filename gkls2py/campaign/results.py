"""Stored results, for a user's own analysis."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gkls2py.campaign import store
from gkls2py.campaign.reporting.tables import as_text
from gkls2py.campaign.reporting.tally import Tally


class Results:
    """The campaign in a folder. Printing it gives the tables.

    Attributes:
        options: as in campaign.json, like `groups` and `methods`.
        trials: for each (class, method), an array with one row for each repeat and one column for each function. It
            holds the trials to the first hit, infinity where there was none, and NaN where that is not known, because
            the run is still to come or was cut off.
    """

    def __init__(self, folder: str | Path, published: bool = True) -> None:
        self.folder = Path(folder)
        self._published = published
        self._tally = Tally(self.folder)
        plan = json.loads(json.dumps(self._tally.plan.to_json()))
        self.options, self.groups, self.methods = (plan[key] for key in ("options", "groups", "methods"))
        self.trials = {key: cell.trials for key, cell in self._tally.cells.items()}

    def records(self) -> Iterator[dict[str, Any]]:
        """Every finished run, as stored. `pandas.DataFrame(results.records())` makes a table of them."""
        return (json.loads(line) for line, _ in store.read_lines(self.folder))

    def __str__(self) -> str:
        return as_text(self._tally, self._published)
