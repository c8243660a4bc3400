"""This module computes the figures that papers give for one method on one class."""

import math
from dataclasses import dataclass

import numpy as np

from gkls2py.campaign.plan import Options
from gkls2py.campaign.reporting.tally import Cell

CAUSES = {"timeout": "by time", "error": "by an error", "crashed": "by a crash"}


@dataclass(frozen=True)
class Summary:
    """These are the figures of one method on one class.

    A figure that depends on runs that were cut off is None, and one that lies beyond the budget is infinite.

    Where runs go on until their own stop, every figure but `mean_of_solved` is of all the trials that they spent.

    Attributes:
        half: the trials that solve half of the runs.
        hardest: the function that needed the most.
        deviation: the standard deviation of the runs whose mean is `mean`.
    """

    runs: int
    solved: int
    half: float | None
    least: float | None
    most: float | None
    hardest: int | None
    mean: float | None
    deviation: float | None
    mean_of_solved: float | None
    cut_off: str
    is_finished: bool
    until_stop: bool

    def mean_text(self, with_denominator: bool = False) -> str:
        """Return the mean as papers print it, with the failures that make it a lower bound."""
        if self.mean is None:
            return "cut off"
        if self.until_stop:
            return f"{self.mean:.2f} ({self.solved / self.runs:.1%})"
        if self.solved == self.runs:
            return f"{self.mean:.2f}"
        return f">{self.mean:.2f} ({self.runs - self.solved}{f'/{self.runs}' if with_denominator else ''})"


def summarize(cell: Cell, options: Options) -> Summary:
    """Return a cell's figures. A rank such as the median is given if it is the same however cut-off runs would end."""
    is_cut_off = cell.made & np.isnan(cell.trials)
    counts = np.where(is_cut_off, np.nan, cell.spent) if options.until_stop else cell.trials
    # A run that was cut off might have ended at its next trial, or never.
    at_best = np.sort(np.where(is_cut_off, cell.spent + 1, counts)[cell.made])
    at_worst = np.sort(np.where(is_cut_off, np.inf, counts)[cell.made])
    within_budget = np.minimum(at_worst, options.budget)
    solved = cell.trials[np.isfinite(cell.trials)]
    is_known = not is_cut_off.any()

    def in_order(position: int) -> float | None:
        return float(at_worst[position]) if at_best[position] == at_worst[position] else None

    return Summary(
        runs=len(at_worst),
        solved=len(solved),
        half=in_order(math.ceil(len(at_worst) / 2) - 1),
        least=in_order(0),
        most=float(at_worst[-1]) if is_known else None,
        hardest=options.functions[int(np.nanargmax(counts.T)) // len(counts)] if is_known else None,
        mean=float(within_budget.mean()) if is_known else None,
        deviation=float(within_budget.std(ddof=1)) if is_known and len(at_worst) > 1 else None,
        mean_of_solved=float(solved.mean()) if len(solved) else None,
        cut_off=", ".join(f"{cell.cut_off[key]} {cause}" for key, cause in CAUSES.items() if cell.cut_off[key]),
        is_finished=bool(cell.made.all()),
        until_stop=options.until_stop,
    )
