"""The tables of the mean trials alone, in the layout of a paper and beside the published ones."""

from collections.abc import Mapping, Sequence
from typing import Any

from gkls2py.campaign.reporting.published import quoted_methods
from gkls2py.campaign.reporting.settings import protocol
from gkls2py.campaign.reporting.significance import Comparison, Comparisons, Mark
from gkls2py.campaign.reporting.summary import Summary, summarize
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.campaign.reporting.tests_table import ALL_CLASSES, legend, remarks_on_marks

LOWER_BOUND = "With failures, which count as the budget, a mean is a lower bound, written >mean ({failures})."
UNTIL_STOP = "A mean is of all trials until the stop, and the share of successes follows it."
GRADIENT_COUNTS = {
    "points": "a value and its gradient as one trial",
    "evaluations": "a value and its gradient as two trials",
}


def _summaries(tally: Tally, group: str) -> dict[str, Summary]:
    return {method: summarize(cell) for method, cell in tally.in_class(group).items()}


def _text(summary: Summary | None, with_denominator: bool = False) -> str:
    if summary is None:
        return "-"
    return summary.mean_text(with_denominator) if summary.is_finished else "unfinished"


def _proven_best(control: str | None, compared: Mapping[str, Comparison]) -> str | None:
    """Return the method that the tests against the control show to be better than each other one, if any."""
    marks = {method: comparison.trials.mark for method, comparison in compared.items()}
    if set(marks.values()) == {Mark.WORSE}:
        return control
    return next(iter(marks)) if list(marks.values()) == [Mark.BETTER] else None


def _marked_text(summary: Summary | None, comparison: Comparison | None) -> str:
    """Return a mean with its mark. Where runs go on until their stop, the share of successes has its own."""
    text = _text(summary, with_denominator=True)
    if not (summary and comparison):
        return text
    if summary.until_stop and comparison.successes:
        mean = text.removesuffix(f" {summary.share_text}")
        return f"{mean} {comparison.trials.mark} {summary.share_text} {comparison.successes.mark}"
    return f"{text} {comparison.trials.mark}"


def _overall_text(tally: Tally, comparison: Comparison | None) -> str:
    if comparison is None:
        return "-"
    scope = f", {comparison.classes} classes" * (comparison.classes < len(tally.classes))
    return f"×{comparison.ratio:.2f} {comparison.trials.mark}{scope}"


def paper_table(tally: Tally, comparisons: Comparisons) -> Table:
    """Return a row for each class and a column for each method, with the marks, and a last row over all classes."""
    by_class = {group: _summaries(tally, group) for group in tally.classes}
    until_stop = tally.plan.options.until_stop
    methods = [method for method in tally.methods if any(method in found for found in by_class.values())]
    tested = [method for method in methods if any(method in compared for compared in comparisons.by_class.values())]
    header = ["class", *map(tally.title_of, methods)]
    rows: list[list[str]] = []
    columns = [*header, *(f"{tally.title_of(method)} against {tally.control}" for method in tested)]
    columns += [f"successes of {tally.title_of(method)} against {tally.control}" for method in tested if until_stop]
    data: list[Sequence[Any]] = [[*columns, *["budget"] * tally.budgets_differ]]
    bold = set()
    for group, found in by_class.items():
        compared = comparisons.by_class[group]
        best = _proven_best(tally.control, compared)
        if best and not until_stop and found[best].is_finished and found[best].mean is not None:
            bold.add((len(rows), 1 + methods.index(best)))
        rows.append([tally.class_title(group), *(_marked_text(found.get(m), compared.get(m)) for m in methods)])
        texts = [_text(found[method], with_denominator=True) if method in found else "" for method in methods]
        tests = [compared[method].trials if method in compared else None for method in tested]
        tests += [compared[method].successes if method in compared else None for method in tested if until_stop]
        budget = [tally.plan.settings_of(group).budget] * tally.budgets_differ
        data.append([group, *texts, *(test.mark.value if test else "" for test in tests), *budget])
    note = [protocol(tally), UNTIL_STOP if until_stop else LOWER_BOUND.format(failures="failures/runs")]
    if tested:
        note.append(legend(comparisons))
    if bold:
        note.append("A mean is bold if these tests show its method to be better than each other one.")
    if comparisons.overall:
        rows.append([ALL_CLASSES, *(_overall_text(tally, comparisons.overall.get(method)) for method in methods)])
        note.append("The last row has the ratio of each method's geometric mean cost to the control's.")
    remarks = remarks_on_marks(comparisons) if tested else []
    return Table("paper", "Mean trials", " ".join(note), header, 1, rows, data, frozenset(bold), remarks)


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
    if others := [group for group in tally.classes if group not in numbers]:
        remarks.append(f"Nothing comparable was published for {', '.join(others)}.")
    title = "Mean trials, beside published ones"
    note = f"A quoted row was not computed here. {LOWER_BOUND.format(failures='failures')}"
    return Table("published", title, note, ["method", *by_class], 1, rows, data, remarks=remarks)
