"""This module lists all tables of a report, and makes those that have no module of their own."""

import itertools
import math
from typing import Any

import numpy as np

from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.reporting.convergence import error_budgets
from gkls2py.campaign.reporting.means import paper_table, published_table
from gkls2py.campaign.reporting.published import comparable_classes
from gkls2py.campaign.reporting.ranking import rank_scores
from gkls2py.campaign.reporting.settings import methods_table
from gkls2py.campaign.reporting.significance import compare, costs_in, tests_table
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Cell, Tally
from gkls2py.campaign.reporting.trials_table import trials_table
from gkls2py.methods.status import FAILURES

STOPPED_EARLY = (
    "A run that is stopped at its first hit keeps the error that it had then. Under the rule error:1e-8, runs go on "
    "until the error is tiny."
)


def _wins(a: Cell, b: Cell, budget: int) -> tuple[int, int, int, int]:
    """Count the functions that a wins, that b wins, that are tied, and that stay open.

    A mean with failures is only a lower bound, so it can lose but never win. A failure costs more than any hit.
    """
    cost_a = a.costs(budget + 1)
    cost_b = b.costs(budget + 1)
    a_is_exact, b_is_exact = (np.isfinite(cell.trials).all(axis=0) for cell in (a, b))
    a_wins = int((a_is_exact & (cost_a < cost_b)).sum())
    b_wins = int((b_is_exact & (cost_b < cost_a)).sum())
    ties = int(((cost_a == cost_b) & ((a_is_exact & b_is_exact) | (cost_a > budget))).sum())
    return a_wins, b_wins, ties, len(cost_a) - a_wins - b_wins - ties


def _wins_table(tally: Tally) -> Table:
    """Return the table that says, for each pair of methods, on how many functions each needed fewer trials."""
    header = ["class", "method A", "method B", "A wins", "B wins", "ties", "open"]
    data = [
        [group, a, b, *_wins(cell_a, cell_b, tally.plan.options.budget)]
        for group in tally.plan.groups
        for (a, cell_a), (b, cell_b) in itertools.combinations(tally.decided(group).items(), 2)
    ]
    if not any(row[-1] for row in data):
        header.pop()
        data = [row[:-1] for row in data]
    note = (
        "On how many functions each needed fewer trials, in the mean over its repeats. A mean with a failure is only a "
        "lower bound, so it wins nothing, and the function stays open unless the other is less. A method with runs "
        "that are unfinished or cut off is left out."
    )
    return Table("wins", "Pairwise wins", note, header, 3, [list(map(str, row)) for row in data], [header, *data])


def _errors_table(tally: Tally) -> Table:
    """Return the table of the median error after 100, 1,000 and more trials."""
    budgets = error_budgets(tally.plan.options.budget)
    rows = []
    data: list[Any] = [("class", "method", "trials", "median_error", "mean_error", "runs", "stopped_earlier")]
    for group in tally.plan.groups:
        for method, cell in tally.in_class(group).items():
            if cell.convergence.lacks_history or not cell.made.all():
                continue
            rows.append([group, method])
            for budget, column in zip(budgets, cell.convergence.errors().T, strict=True):
                median = float(np.median(abs(column)))
                at_best = np.median(np.maximum(column, 0))
                rows[-1].append(f"{'' if median == at_best else '≤'}{median:.2e}" if median < math.inf else "?")
                averages = [value if value < math.inf else None for value in (median, float(abs(column).mean()))]
                data.append([group, method, budget, *averages, len(column), int(np.signbit(column).sum())])
    header = ["class", "method", *map(str, budgets)]
    note = (
        "The median over the runs of the best value so far less the global minimum. It is an upper bound, written ≤, "
        f"where it depends on runs that had stopped. Unfinished methods are left out. {STOPPED_EARLY}"
    )
    return Table("errors", "Error after a number of trials", note, header, 2, rows, data)


def _scalable_tables(tally: Tally) -> list[Table]:
    """Return the table of the runs on scalable problems, and that of the methods' rank scores."""
    header = ("function", "method", "status", "n", "iterations", "seconds", "value")
    rows = []
    timings = []
    data: list[list[Any]] = []
    for (label, group), method in itertools.product(tally.plan.groups.items(), tally.methods):
        if not isinstance(group, ScalableProblem) or (run := tally.scalable.get((label, method))) is None:
            continue
        was_made = run.iterations is not None
        measured = [(run.iterations, "d"), (run.seconds if was_made else None, ".4f"), (run.value, ".3e")]
        data.append([group.problem, method, run.status, group.n, *(value for value, _ in measured)])
        rows.append([*map(str, data[-1][:4]), *("-" if v is None else format(v, form) for v, form in measured)])
        if run.status != "too large":
            failed = run.status in FAILURES or not was_made
            timings.append((group.problem, group.n, method, math.inf if failed else run.seconds))
    scores = rank_scores(timings)
    columns = ("method", "score")
    note = "Rank by run time over the number of methods, averaged; failed runs rank last. Lower is better."
    shown = [[method, f"{score:.2f}"] for method, score in scores.items()]
    return [
        Table("iterations", "Iterations and seconds", "", header, 3, rows, [header, *data]),
        Table("ranking", "Rank score", note, columns, 1, shown, [columns, *scores.items()]),
    ]


def early_endings_table(tally: Tally) -> Table:
    header = ("method", "status", "first message", "runs")
    data = [[*key, tally.first_message[key], count] for key, count in sorted(tally.early_endings.items())]
    rows = [[" ".join(str(cell).split()) for cell in row] for row in data]
    note = "A solver that gave up has not solved its function. The other runs were cut off."
    return Table("failures", "Runs that ended early", note, header, 3, rows, [header, *data])


def main_tables(tally: Tally) -> list[Table]:
    """Return the table of trials and those of the scalable problems. One that does not apply has no rows."""
    return [trials_table(tally), *_scalable_tables(tally)]


def summary_tables(tally: Tally, published: bool) -> list[Table]:
    """Return the main tables, the published means, and what a reader must know about the runs."""
    first, *scalable = main_tables(tally)
    quoted = published_table(tally, comparable_classes(tally.plan) if published else {})
    return [first, quoted, *scalable, methods_table(tally), early_endings_table(tally)]


def all_tables(tally: Tally, published: bool, control: str | None) -> list[Table]:
    """Return every table of a report. One that does not apply has no rows, so that its old files can be removed."""
    comparisons = {group: compare(costs_in(tally, group), control) for group in tally.plan.groups}
    return [
        paper_table(tally, control, comparisons),
        tests_table(tally, control, comparisons),
        *summary_tables(tally, published),
        _wins_table(tally),
        _errors_table(tally),
    ]
