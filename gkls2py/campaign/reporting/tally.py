"""The stored runs, added up for each group and method."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from gkls2py.campaign import store
from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.records import CUT_OFF, MISHAPS, Outcome, Record, RunKey
from gkls2py.errors import InputError
from gkls2py.support.arrays import Array


@dataclass
class Cell:
    """One method on one class. The arrays have a row for each repeat and a column for each function.

    Attributes:
        trials: to the first hit; infinity where the run ended without one, and NaN where that is not known.
        cut_off_at: the trials made by a run that was cut off, and NaN for the others.
        cut_off: how many such runs have each status.
    """

    trials: Array
    cut_off_at: Array
    cut_off: Counter[str] = field(default_factory=Counter)

    @property
    def made(self) -> np.ndarray:
        return ~(np.isnan(self.trials) & np.isnan(self.cut_off_at))


class Tally:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.plan = store.read_plan(folder)
        self.cells: dict[tuple[str, str], Cell] = {}
        self.scalable: dict[tuple[str, str], Outcome] = {}
        self.mishaps = Counter[tuple[str, str]]()
        self.first_message: dict[tuple[str, str], str] = {}
        self.without_history: set[str] = set()  # the methods that have such runs
        for record in store.read_records(folder):
            try:
                self._add(record)
            except (KeyError, ValueError, IndexError):
                run = ", ".join(f"{name} {value}" for name, value in record.key._asdict().items())
                raise InputError(
                    f"{folder / store.RESULTS} has a run that {store.PLAN} lacks: {run}. Delete its line."
                ) from None

    def _add(self, record: Record) -> None:
        (group, method, function, repeat) = record.key
        outcome = record.outcome
        repeats, functions = self.plan.shape(group, method)
        if outcome.status in MISHAPS:
            self.mishaps[method, outcome.status] += 1
            self.first_message.setdefault((method, outcome.status), f"{group}: {outcome.message}")
        if isinstance(self.plan.groups[group], ScalableProblem):
            self.scalable[group, method] = outcome
            return
        if (group, method) not in self.cells:
            self.cells[group, method] = Cell(*np.full((2, repeats, len(functions)), np.nan))
        cell = self.cells[group, method]
        place = (range(repeats).index(repeat), functions.index(function))
        if outcome.status in CUT_OFF:
            cell.cut_off_at[place] = outcome.trials
            cell.cut_off[outcome.status] += 1
            return
        # Format 1 could store a hit past the budget, which is no hit.
        is_hit = outcome.status == "solved" and outcome.trials <= self.plan.options.budget
        cell.trials[place] = outcome.trials if is_hit else np.inf
        if outcome.best is None:
            self.without_history.add(method)

    def has(self, key: RunKey) -> bool:
        if (cell := self.cells.get((key.group, key.method))) is None:
            return (key.group, key.method) in self.scalable
        place = key.repeat, self.plan.options.functions.index(key.function)
        return not (np.isnan(cell.trials[place]) and np.isnan(cell.cut_off_at[place]))

    def in_class(self, group: str) -> dict[str, Cell]:
        """In the order in which the methods were named."""
        return {method: self.cells[group, method] for method in self.plan.methods if (group, method) in self.cells}

    def decided(self, group: str) -> dict[str, Array]:
        """The trials of the methods that have no run in this class still to come or cut off."""
        return {method: cell.trials for method, cell in self.in_class(group).items() if not np.isnan(cell.trials).any()}
