"""What papers tabulate."""

import itertools
import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gkls2py.arrays import Array
from gkls2py.campaign.plan import is_scalable
from gkls2py.campaign.reporting.ranking import rank_scores
from gkls2py.files.table_formats import aligned
from gkls2py.methods.status import FAILURES

if TYPE_CHECKING:
    from gkls2py.campaign.results import Results


class Table(NamedTuple):
    name: str  # of its files
    title: str
    note: str
    header: tuple[str, ...]
    left: int  # how many leading columns are text
    rows: list[list[str]]
    data: list[Any]  # a header and rows of plain numbers, for CSV


def costs(trials: Array, budget: int) -> Array:
    """For each function, the mean over the repeats, with failures counted at the budget."""
    return np.minimum(trials, budget).mean(axis=0)


def _trials_table(results: "Results") -> Table:
    budget, rows = results.options["budget"], []
    data: list[Any] = [("class", "method", "runs", "solved", "half", "most", "most_function", "mean", "mean_of_solved")]
    for group, method in itertools.product(results.groups, results.methods):
        if (trials := results.trials.get((group, method))) is None:
            continue
        done = np.sort(trials[~np.isnan(trials)])
        solved, half, most = done[np.isfinite(done)], done[math.ceil(len(done) / 2) - 1], done[-1]
        hardest = results.options["functions"][int(np.nanargmax(trials.T)) // len(trials)]
        mean, failures = float(np.minimum(done, budget).mean()), len(done) - len(solved)
        of_solved = float(solved.mean()) if len(solved) else None
        shown = [f"{value:.0f}" if value < math.inf else f">{budget}" for value in (half, most)]
        rows.append(
            [
                group,
                method + " (unfinished)" * (len(done) < trials.size),
                f"{len(solved)}/{len(done)}",
                shown[0],
                f"{shown[1]} ({hardest})",
                f">{mean:.2f} ({failures})" if failures else f"{mean:.2f}",
                "-" if of_solved is None else f"{of_solved:.2f}",
            ]
        )
        whole = [int(value) if value < math.inf else None for value in (half, most)]
        data.append([group, method, len(done), len(solved), *whole, hardest, mean, of_solved])
    note = (
        "Half: the trials that solve half of the runs. In the mean of all, a failure counts as the budget of "
        f"{budget}, which makes it a lower bound, written >mean (failures)."
    )
    header = ("class", "method", "solved", "half", "most (function)", "mean of all", "mean of solved")
    return Table("table", "Trials to the first hit", note, header, 2, rows, data)


def _wins_table(results: "Results") -> Table:
    header, data = ("class", "method A", "method B", "A wins", "B wins", "ties"), []
    for group in results.groups:
        spent = {
            method: costs(trials, results.options["budget"] + 1) for method, trials in results._complete(group).items()
        }
        for (a, x), (b, y) in itertools.combinations(spent.items(), 2):
            data.append([group, a, b, *(int(wins.sum()) for wins in (x < y, y < x, x == y))])
    note = "On how many functions each needed fewer trials, in the mean over its repeats."
    return Table("wins", "Pairwise wins", note, header, 3, [list(map(str, row)) for row in data], [header, *data])


def _scalable_tables(results: "Results") -> list[Table]:
    header = ("function", "method", "status", "n", "iterations", "seconds", "value")
    rows, data, timings = [], [], []
    for (label, group), method in itertools.product(results.groups.items(), results.methods):
        if not is_scalable(group) or (r := results._scalable.get((label, method))) is None:
            continue
        measured = [r.get("iterations"), r["seconds"] if "iterations" in r else None, r.get("value")]
        texts = [
            "-" if value is None else format(value, form)
            for value, form in zip(measured, ("d", ".4f", ".3e"), strict=True)
        ]
        data.append([group["problem"], method, r["status"], group["n"], *measured])
        rows.append([*map(str, data[-1][:4]), *texts])
        if r["status"] != "too large":
            failed = r["status"] in FAILURES or "iterations" not in r
            timings.append((group["problem"], group["n"], method, math.inf if failed else r["seconds"]))
    scores, columns = rank_scores(timings), ("method", "score")
    note = "Rank by run time over the number of methods, averaged; failed runs rank last. Lower is better."
    return [
        Table("iterations", "Iterations and seconds", "", header, 3, rows, [header, *data]),
        Table(
            "ranking",
            "Rank score",
            note,
            columns,
            1,
            [[m, f"{s:.2f}"] for m, s in scores.items()],
            [columns, *scores.items()],
        ),
    ]


def _mishaps_table(results: "Results") -> Table:
    header = ("method", "status", "first message", "runs")
    data = [[*key, results._first_message[key], count] for key, count in sorted(results._mishaps.items())]
    rows = [[" ".join(str(cell).split()) for cell in row] for row in data]
    return Table("failures", "Runs that ended early", "They count as not solved.", header, 3, rows, [header, *data])


def all_tables(results: "Results") -> list[Table]:
    tables = [_trials_table(results), _wins_table(results), *_scalable_tables(results), _mishaps_table(results)]
    return [table for table in tables if table.rows]


def as_text(results: "Results") -> str:
    tables = [table for table in all_tables(results) if table.name != "wins"]
    blocks = [f"{table.title}\n{aligned(table.header, table.rows, range(table.left))}" for table in tables]
    return "\n\n".join(blocks) or "No run has finished yet."
