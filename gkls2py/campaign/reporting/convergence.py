"""From the stored histories: the error at fixed budgets, and the share of targets reached."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gkls2py.campaign import store
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.history import TARGETS, errors_of
from gkls2py.campaign.records import CUT_OFF, Outcome
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.support.arrays import Array

STOPPED_EARLY = (
    "A run stops at its first hit, and its error stays as it was then. To let runs go on until the error is tiny, "
    "use --rule error:1e-8."
)


@dataclass
class Progress:
    """One method on one class.

    Attributes:
        errors: of each run, at each budget; negative where the run had been stopped by then.
        reached: how many pairs of a run and a target were reached within each number of trials.
    """

    errors: list[bytes] = field(default_factory=list)
    reached: Any = 0
    lacks_history: bool = False


class Convergence:
    """It covers the methods that have finished a class, with a history for every run."""

    def __init__(self, tally: Tally) -> None:
        budget = tally.plan.options.budget
        self.budgets = np.array([*(10**power for power in range(2, 10) if 10**power < budget), budget])
        self.trials = np.unique(np.geomspace(1, budget, 400).round())
        found: dict[tuple[str, str], Progress] = defaultdict(Progress)
        for record in store.read_records(tally.folder):
            if isinstance(group := tally.plan.groups.get(record.key.group), GklsClass):
                self._add(found[record.key.group, record.key.method], record.outcome, group.global_value)
        self.cells = {
            (group, method): found[group, method]
            for group in tally.plan.groups
            for method, cell in tally.in_class(group).items()
            if cell.made.all() and not found[group, method].lacks_history
        }

    def _add(self, progress: Progress, outcome: Outcome, minimum: float) -> None:
        if outcome.best is None:
            progress.lacks_history = True
            return
        trials, errors = errors_of(outcome.best, minimum)
        at_budgets = np.append(np.inf, errors)[np.searchsorted(trials, self.budgets, side="right")]
        if outcome.status in ("solved", *CUT_OFF):
            at_budgets[self.budgets > outcome.trials] *= -1
        progress.errors.append(at_budgets.tobytes())
        first_at_targets = np.append(trials, np.inf)[np.searchsorted(-errors, -TARGETS)]
        progress.reached += np.searchsorted(first_at_targets, self.trials, side="right")

    def shares(self, group: str) -> dict[str, Array]:
        """Of the targets, reached within each of `trials`."""
        return {
            method: progress.reached / (len(progress.errors) * len(TARGETS))
            for (label, method), progress in self.cells.items()
            if label == group
        }

    def table(self) -> Table:
        rows = []
        data: list[Any] = [("class", "method", "trials", "median_error", "mean_error", "runs", "stopped_earlier")]
        for (group, method), progress in self.cells.items():
            errors = np.frombuffer(b"".join(progress.errors)).reshape(-1, len(self.budgets))
            rows.append([group, method])
            for budget, column in zip(self.budgets.tolist(), errors.T, strict=True):
                median = float(np.median(abs(column)))
                at_best = np.median(np.maximum(column, 0))
                rows[-1].append(f"{'' if median == at_best else '≤'}{median:.2e}")
                data.append([group, method, budget, median, float(abs(column).mean()), len(column), sum(column < 0)])
        header = ["class", "method", *map(str, self.budgets)]
        note = (
            "The median over the runs of the best value so far less the global minimum. It is an upper bound, written "
            f"≤, where it depends on runs that had stopped. {STOPPED_EARLY}"
        )
        return Table("errors", "Error after a number of trials", note, header, 2, rows, data)
