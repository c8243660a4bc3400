"""Stored results as arrays."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.arrays import Array
from gkls2py.campaign import store
from gkls2py.campaign.plan import is_scalable, shape
from gkls2py.errors import InputError


class Results:
    """The campaign in a folder. Printing it gives the tables.

    Attributes:
        options, groups, methods: as in campaign.json.
        trials: for each (class, method), an array with one row for each repeat and one column for each function. It
            holds the trials to the first hit, infinity where there was none, and NaN where the run is still to come.
    """

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        self._plan = store.read_plan(self.folder)
        self.options, self.groups, self.methods = (self._plan[key] for key in ("options", "groups", "methods"))
        self.trials: dict[tuple[str, str], Array] = {}
        self._scalable: dict[tuple[str, str], store.Record] = {}
        self._mishaps = Counter[tuple[str, str]]()
        self._first_message: dict[tuple[str, str], str] = {}
        for record in self.records():
            try:
                self._add(record)
            except (KeyError, ValueError, IndexError):
                run = ", ".join(f"{name} {record[name]}" for name in ("group", "method", "function", "repeat"))
                raise InputError(
                    f"{self.folder / store.RESULTS} has a run that {store.PLAN} lacks: {run}. Delete its line."
                ) from None

    def records(self) -> Iterator[dict[str, Any]]:
        """Every finished run, as stored. `pandas.DataFrame(results.records())` makes a table of them."""
        return store.read_records(self.folder)

    def _add(self, record: store.Record) -> None:
        cell = group, method = record["group"], record["method"]
        repeats, functions = shape(self.groups[group], self.methods[method]["stochastic"], self.options)
        if is_scalable(self.groups[group]):
            self._scalable[cell] = record
        else:
            if cell not in self.trials:
                self.trials[cell] = np.full((repeats, len(functions)), np.nan)
            trials = record["trials"] if record["status"] == "solved" else np.inf
            self.trials[cell][record["repeat"], functions.index(record["function"])] = trials
        if record["status"] in store.MISHAPS:
            self._mishaps[method, record["status"]] += 1
            self._first_message.setdefault((method, record["status"]), f"{group}: {record.get('message', '')}")

    def _has(self, group: str, method: str, function: int, repeat: int) -> bool:
        if (trials := self.trials.get((group, method))) is None:
            return (group, method) in self._scalable
        return not np.isnan(trials[repeat, self.options["functions"].index(function)])

    def _complete(self, group: str) -> dict[str, Array]:
        """The methods that have finished a class, in the order in which they were named."""
        cells = ((method, self.trials.get((group, method))) for method in self.methods)
        return {method: trials for method, trials in cells if trials is not None and not np.isnan(trials).any()}

    def __str__(self) -> str:
        from gkls2py.campaign.reporting.tables import as_text

        return as_text(self)
