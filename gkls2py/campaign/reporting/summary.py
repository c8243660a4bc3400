"""The figures that papers give for one method on one class."""

import math
from dataclasses import dataclass

import numpy as np

from gkls2py.campaign.plan import Plan
from gkls2py.campaign.reporting.tally import Cell
from gkls2py.support.arrays import Array

CAUSES = {"timeout": "by time", "error": "by an error", "crashed": "by a crash"}


@dataclass(frozen=True)
class Summary:
    """`half` and `most` are infinite beyond the budget. A figure that depends on runs that were cut off is None."""

    runs: int
    solved: int
    half: float | None
    most: float | None
    hardest: int | None
    mean: float | None
    mean_of_solved: float | None
    cut_off: str
    is_finished: bool

    def mean_text(self) -> str:
        if self.mean is None:
            return "cut off"
        failures = self.runs - self.solved
        return f">{self.mean:.2f} ({failures})" if failures else f"{self.mean:.2f}"


def costs(trials: Array, budget: int) -> Array:
    """For each function, the mean over the repeats, with failures counted at the budget."""
    return np.minimum(trials, budget).mean(axis=0)


def summarize(cell: Cell, plan: Plan) -> Summary:
    made = cell.made
    cut = ~np.isnan(cell.cut_off_at)
    # A run that was cut off might have hit at its next trial, or never.
    at_best = np.sort(np.where(cut, cell.cut_off_at + 1, cell.trials)[made])
    at_worst = np.sort(np.where(cut, np.inf, cell.trials)[made])
    solved = at_worst[np.isfinite(at_worst)]
    middle = math.ceil(len(at_worst) / 2) - 1
    known = not cut.any()
    return Summary(
        runs=len(at_worst),
        solved=len(solved),
        half=float(at_worst[middle]) if at_best[middle] == at_worst[middle] else None,
        most=float(at_worst[-1]) if known else None,
        hardest=plan.options.functions[int(np.nanargmax(cell.trials.T)) // len(cell.trials)] if known else None,
        mean=float(np.minimum(at_worst, plan.options.budget).mean()) if known else None,
        mean_of_solved=float(solved.mean()) if len(solved) else None,
        cut_off=", ".join(
            f"{cell.cut_off[status]} {cause}" for status, cause in CAUSES.items() if cell.cut_off[status]
        ),
        is_finished=bool(made.all()),
    )


def shown_name(method: str, plan: Plan) -> str:
    return f"{method} (imported)" if plan.methods[method].evidence == "imported" else method
