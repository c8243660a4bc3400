"""These tables have the mean trials alone, in the layout of a paper and beside the published ones."""

from collections.abc import Mapping, Sequence
from typing import Any

from gkls2py.campaign.reporting.published import quoted_methods
from gkls2py.campaign.reporting.settings import protocol
from gkls2py.campaign.reporting.significance import WORSE, Comparison, compare, costs_in, legend
from gkls2py.campaign.reporting.summary import Summary, summarize
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Tally

LOWER_BOUND = "With failures, which count as the budget, a mean is a lower bound, written >mean ({failures})."
UNTIL_STOP = "A mean is of all trials until the stop, and the share of successes follows it."
GRADIENT_COUNTS = {
    "points": "a value and its gradient as one trial",
    "evaluations": "a value and its gradient as two trials",
}


def _summaries(tally: Tally, group: str) -> dict[str, Summary]:
    return {method: summarize(cell, tally.plan.options) for method, cell in tally.in_class(group).items()}


def _text(summary: Summary | None, with_denominator: bool = False) -> str:
    if summary is None:
        return "-"
    return summary.mean_text(with_denominator) if summary.is_finished else "unfinished"


def _proven_best(tally: Tally, group: str, summaries: Mapping[str, Summary]) -> str | None:
    """Return the method with the least mean, if it never fails and is significantly better than each other one."""
    costs = costs_in(tally, group)
    if len(costs) < max(2, len(summaries)):
        return None
    best = min(summaries, key=lambda method: summaries[method].mean or 0)
    if summaries[best].solved < summaries[best].runs:
        return None
    return best if all(comparison.mark == WORSE for comparison in compare(costs, best).values()) else None


def paper_table(tally: Tally, control: str | None, comparisons: Mapping[str, Mapping[str, Comparison]]) -> Table:
    """Return a row for each class and a column for each method, with the marks of `comparisons`."""
    by_class = {group: found for group in tally.plan.groups if (found := _summaries(tally, group))}
    methods = [method for method in tally.methods if any(method in found for found in by_class.values())]
    tested = [method for method in methods if any(method in compared for compared in comparisons.values())]
    header = ["class", *map(tally.title_of, methods)]
    rows: list[list[str]] = []
    data = [[*header, *(f"{tally.title_of(method)} against {control}" for method in tested)]]
    bold = set()
    for group, found in by_class.items():
        texts = {method: _text(summary, with_denominator=True) for method, summary in found.items()}
        marks = {method: comparison.mark for method, comparison in comparisons[group].items()}
        if best := _proven_best(tally, group, found):
            bold.add((len(rows), 1 + methods.index(best)))
        rows.append([group, *(f"{texts.get(method, '-')} {marks.get(method, '')}".strip() for method in methods)])
        data.append([group, *(texts.get(method, "") for method in methods), *(marks.get(m, "") for m in tested)])
    meaning = UNTIL_STOP if tally.plan.options.until_stop else LOWER_BOUND.format(failures="failures/runs")
    remarks = [f"{protocol(tally)} {meaning}"]
    if tested:
        remarks.append(f"{legend(control)} A mean is bold if its method is significantly better than each other one.")
    return Table("paper", "Mean trials", "", header, 1, rows, data, frozenset(bold), remarks)


def published_table(tally: Tally, classes: Mapping[str, int]) -> Table:
    """Return the table of published means. `classes` has the groups to quote for, each with its class's number."""
    numbers = {group: number for group, number in classes.items() if tally.in_class(group)}
    by_class = {group: _summaries(tally, group) for group in numbers}
    own_count = GRADIENT_COUNTS.get(tally.plan.options.count)
    rows = []
    data: list[Sequence[Any]] = [("class", "method", "mean", "unsolved", "runs", "quoted", "counts", "source")]
    for method in tally.methods:
        name = tally.title_of(method)
        summaries = [found.get(method) for found in by_class.values()]
        if any(summaries):
            rows.append([name, *map(_text, summaries)])
        for group, s in zip(by_class, summaries, strict=True):
            if s and s.is_finished and s.mean is not None:
                data.append([group, name, s.mean, s.runs - s.solved, s.runs, "no", own_count, "this campaign"])
    quoted = quoted_methods() if numbers else ()
    sources = list(dict.fromkeys(q.source for q in quoted))
    for q in quoted:
        rows.append([f"{q.method}, quoted [{sources.index(q.source) + 1}]", *map(q.text, numbers.values())])
        count = GRADIENT_COUNTS["points"] if q.uses_gradient else "values only"
        for group, number in numbers.items():
            data.append([group, q.method, q.means[number - 1], q.unsolved[number - 1], q.runs, "yes", count, q.source])
    remarks = [
        f"This campaign counts {own_count}. The quoted MultK counts them as one, and the other quoted methods use "
        "values only. The failures of [3] are out of 10,000 runs.",
        *(f"[{number}] {source}" for number, source in enumerate(sources, 1)),
    ]
    title = "Mean trials, beside published ones"
    note = f"A quoted row was not computed here. {LOWER_BOUND.format(failures='failures')}"
    return Table("published", title, note, ["method", *by_class], 1, rows, data, remarks=remarks)
