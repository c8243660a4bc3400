"""What papers tabulate."""

import itertools
import math
import textwrap
from typing import Any

from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.reporting.means import paper_table, published_table
from gkls2py.campaign.reporting.published import comparable_classes
from gkls2py.campaign.reporting.ranking import rank_scores
from gkls2py.campaign.reporting.settings import methods_table, protocol
from gkls2py.campaign.reporting.summary import costs, shown_name, summarize
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.files.table_formats import aligned
from gkls2py.methods.status import FAILURES

TRIALS_COLUMNS = ("class", "method", "runs", "solved", "half", "most", "most_function", "mean", "mean_of_solved")
CUT_OFF_NOTE = (
    "A run that was cut off proves nothing about the budget, so the figures that depend on it are left open. "
    "A longer time limit makes the runs that ran out of time again."
)


def trials_table(tally: Tally) -> Table:
    plan = tally.plan
    budget = tally.plan.options.budget
    header = ["class", "method", "solved", "half", "most (function)", "mean of all", "mean of solved"]
    columns = list(TRIALS_COLUMNS)
    rows = []
    data = []
    any_cut_off = any(cell.cut_off for cell in tally.cells.values())

    def shown(trials: float | None) -> str:
        if trials is None:
            return "?"
        return f"{trials:.0f}" if trials < math.inf else f">{budget}"

    for group in plan.groups:
        for method, cell in tally.in_class(group).items():
            s = summarize(cell, plan)
            name = shown_name(method, plan) + ("" if s.is_finished else " (unfinished)")
            most = "?" if s.most is None else f"{shown(s.most)} ({s.hardest})"
            of_solved = "-" if s.mean_of_solved is None else f"{s.mean_of_solved:.2f}"
            rows.append([group, name, f"{s.solved}/{s.runs}", shown(s.half), most, s.mean_text(), of_solved])
            whole = [None if trials in (None, math.inf) else int(trials or 0) for trials in (s.half, s.most)]
            data.append(
                [group, shown_name(method, plan), s.runs, s.solved, *whole, s.hardest, s.mean, s.mean_of_solved]
            )
            if any_cut_off:
                rows[-1].append(s.cut_off or "-")
                data[-1].append(s.cut_off)
    note = (
        f"{protocol(tally)} Half: the trials that solve half of the runs. In the mean of all, a failure counts as the "
        f"budget of {budget}, which makes it a lower bound, written >mean (failures)."
    )
    if any_cut_off:
        header = [*header, "cut off"]
        columns = [*columns, "cut_off"]
        note = f"{note} {CUT_OFF_NOTE}"
    return Table("table", "Trials to the first hit", note, header, 2, rows, [columns, *data])


def _wins_table(tally: Tally) -> Table:
    header = ("class", "method A", "method B", "A wins", "B wins", "ties")
    data = []
    for group in tally.plan.groups:
        spent = {
            method: costs(trials, tally.plan.options.budget + 1) for method, trials in tally.decided(group).items()
        }
        for (a, x), (b, y) in itertools.combinations(spent.items(), 2):
            data.append([group, a, b, *(int(wins.sum()) for wins in (x < y, y < x, x == y))])
    note = (
        "On how many functions each needed fewer trials, in the mean over its repeats. "
        "A method with runs that are unfinished or cut off is left out."
    )
    return Table("wins", "Pairwise wins", note, header, 3, [list(map(str, row)) for row in data], [header, *data])


def _scalable_tables(tally: Tally) -> list[Table]:
    header = ("function", "method", "status", "n", "iterations", "seconds", "value")
    rows, timings = [], []
    data: list[list[Any]] = []
    for (label, group), method in itertools.product(tally.plan.groups.items(), tally.plan.methods):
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


def _mishaps_table(tally: Tally) -> Table:
    header = ("method", "status", "first message", "runs")
    data = [[*key, tally.first_message[key], count] for key, count in sorted(tally.mishaps.items())]
    rows = [[" ".join(str(cell).split()) for cell in row] for row in data]
    note = "A solver that gave up has not solved its function. The other runs were cut off."
    return Table("failures", "Runs that ended early", note, header, 3, rows, [header, *data])


def _main_tables(tally: Tally, published: bool) -> list[Table]:
    quoted = published_table(tally, comparable_classes(tally.plan) if published else {})
    return [trials_table(tally), quoted, *_scalable_tables(tally), methods_table(tally), _mishaps_table(tally)]


def all_tables(tally: Tally, published: bool) -> list[Table]:
    """Also those without rows."""
    return [paper_table(tally), *_main_tables(tally, published), _wins_table(tally)]


def table_as_text(table: Table) -> str:
    lines = [table.title, aligned(table.header, table.rows, range(table.left))]
    for text in (table.note, *table.sources):
        lines += textwrap.wrap(text, 100, break_on_hyphens=False, initial_indent="  ", subsequent_indent="  ")
    return "\n".join(lines)


def as_text(tally: Tally, published: bool) -> str:
    blocks = [table_as_text(table) for table in _main_tables(tally, published) if table.rows]
    return "\n\n".join(blocks) or "No run has finished yet."
