"""The mean trials alone: in the layout of a paper, and beside the published ones."""

from collections.abc import Mapping, Sequence
from typing import Any

from gkls2py.campaign.reporting.published import quoted_methods
from gkls2py.campaign.reporting.summary import Summary, shown_name, summarize
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Tally

LOWER_BOUND = "With failures, which count as the budget, a mean is a lower bound, written >mean (failures)."
GRADIENT_COUNTS = {
    "points": "a value and its gradient as one trial",
    "evaluations": "a value and its gradient as two trials",
}


def _summaries(tally: Tally, group: str) -> dict[str, Summary]:
    return {method: summarize(cell, tally.plan) for method, cell in tally.in_class(group).items()}


def _text(summary: Summary | None) -> str:
    if summary is None:
        return "-"
    return summary.mean_text() if summary.is_finished else "unfinished"


def _proven_best(summaries: Sequence[Summary | None]) -> list[int]:
    """The places of the least mean, unless a lower bound or an open run leaves it in doubt."""
    means = {i: s.mean for i, s in enumerate(summaries) if s and s.is_finished and s.mean is not None}
    if len(means) < 2 or len(means) < sum(s is not None for s in summaries):
        return []
    least = min(means.values())
    return [i for i, s in enumerate(summaries) if s and s.mean == least and s.solved == s.runs]


def paper_table(tally: Tally) -> Table:
    by_class = {group: found for group in tally.plan.groups if (found := _summaries(tally, group))}
    methods = [method for method in tally.plan.methods if any(method in found for found in by_class.values())]
    header = ["class", *(shown_name(method, tally.plan) for method in methods)]
    rows: list[list[str]] = []
    bold = set()
    for group, found in by_class.items():
        summaries = [found.get(method) for method in methods]
        bold |= {(len(rows), 1 + place) for place in _proven_best(summaries)}
        rows.append([group, *map(_text, summaries)])
    note = f"The least mean of a class is bold, where that is certain. {LOWER_BOUND}"
    return Table("paper", "Mean trials", note, header, 1, rows, [header, *rows], frozenset(bold))


def published_table(tally: Tally, classes: Mapping[str, int]) -> Table:
    """`classes` are the groups to quote for, with the number of each one's class. Without any, it has no rows."""
    numbers = {group: number for group, number in classes.items() if tally.in_class(group)}
    by_class = {group: _summaries(tally, group) for group in numbers}
    own_count = GRADIENT_COUNTS[tally.plan.options.count]
    rows = []
    data: list[Sequence[Any]] = [("class", "method", "mean", "unsolved", "runs", "quoted", "counts", "source")]
    for method in tally.plan.methods:
        name = shown_name(method, tally.plan)
        summaries = [found.get(method) for found in by_class.values()]
        if any(summaries):
            rows.append([name, *map(_text, summaries)])
        for group, s in zip(by_class, summaries, strict=True):
            if s and s.is_finished and s.mean is not None:
                data.append([group, name, s.mean, s.runs - s.solved, s.runs, "no", own_count, "this campaign"])

    sources = list(dict.fromkeys(quoted.source for quoted in quoted_methods()))
    for q in quoted_methods() if numbers else ():
        rows.append([f"{q.method}, quoted [{sources.index(q.source) + 1}]", *map(q.text, numbers.values())])
        count = GRADIENT_COUNTS["points"] if q.uses_gradient else "values only"
        for group, number in numbers.items():
            data.append([group, q.method, q.means[number - 1], q.unsolved[number - 1], q.runs, "yes", count, q.source])

    remarks = [
        f"This campaign counts {own_count}. The quoted MultK counts them as one, as --count points does; the other "
        "quoted methods use values only. The failures of [3] are out of 10,000 runs.",
        *(f"[{number}] {source}" for number, source in enumerate(sources, 1)),
    ]
    title = "Mean trials, beside published ones"
    note = f"A quoted row was not computed here. {LOWER_BOUND}"
    return Table("published", title, note, ["method", *by_class], 1, rows, data, sources=remarks)
