"""The table of the tests of significance, and the legend of its marks."""

from collections.abc import Iterable, Mapping
from typing import Any

from gkls2py.campaign.reporting.significance import LEVEL, Comparison, Comparisons, Mark, Test, friedman
from gkls2py.campaign.reporting.table import Table, without_empty_columns
from gkls2py.campaign.reporting.tally import Tally

ALL_CLASSES = "all classes"
RARE_MARKS = {
    Mark.MIXED: "means that the test is significant, but the mean or the number solved points the other way",
    Mark.OPEN: "means that the verdict depends on runs that were cut off or are still to come",
    Mark.TOO_FEW: "means that no test can reach the level with so few functions or repeats",
    Mark.SMALL_BUDGET: (
        "means that neither method solved more than half, so the budget is too small for a verdict on trials. The "
        "error at the budget is then tested instead, if it was stored, with solved runs tied for the best"
    ),
}
HEADER = (
    *("class", "method", "p", "Holm's p", "mark", "ratio", "95% interval"),
    *("successes' p", "successes", "errors' p", "errors", "mean rank", "Friedman's p"),
)
COLUMNS = (
    *(
        "class",
        "method",
        "control",
        "p",
        "p_holm",
        "mark",
        "mean_rank",
        "friedman_p",
        "ratio",
        "ratio_low",
        "ratio_high",
    ),
    *(
        "successes_p",
        "successes_p_holm",
        "successes_mark",
        "errors_p",
        "errors_p_holm",
        "errors_mark",
        "reason",
        "classes",
    ),
)


def all_comparisons(comparisons: Comparisons) -> dict[str, Mapping[str, Comparison]]:
    return {**comparisons.by_class, ALL_CLASSES: comparisons.overall}


def _tests_of(comparison: Comparison) -> Iterable[Test]:
    return filter(None, (comparison.trials, comparison.successes, comparison.errors))


def _reasons(comparison: Comparison) -> list[str]:
    """Return which is which in each mixed result. That of a test other than the trials' says what was tested."""
    tests = {"": comparison.trials, "on successes, ": comparison.successes, "on errors, ": comparison.errors}
    return [subject + test.reason for subject, test in tests.items() if test and test.reason]


def legend(comparisons: Comparisons) -> str:
    """Return the meaning of the marks that the report has."""
    tally = comparisons.tally
    options = tally.plan.options
    cost = "trials until its stop" if options.until_stop else "trials within the budget"
    sentences = [
        f"A method is marked {Mark.BETTER} if it needs significantly fewer {cost} than the control, {tally.control}, "
        f"{Mark.WORSE} if it needs more, and {Mark.ALIKE} if no difference is shown."
    ]
    if options.until_stop:
        sentences.append(f"The successes have a test and a mark of their own, with {Mark.BETTER} for more.")
    if len(options.functions) == 1:
        sentences.append("On one function the repeats are tested, by Mann and Whitney's U and by Fisher's exact test.")
    else:
        sentences.append("The test is Wilcoxon's over the functions, whose cost is the mean over their repeats.")
    if not options.until_stop:
        sentences.append("A failure counts as the budget.")
    sentences.append(f"The level is {LEVEL}, after Holm's correction within the class.")
    if comparisons.overall:
        sentences.append(
            f"Over {ALL_CLASSES} that a method shares with the control, the logarithms of the costs are tested."
        )
    every = [comparison for compared in all_comparisons(comparisons).values() for comparison in compared.values()]
    marks = {test.mark for comparison in every for test in _tests_of(comparison)}
    return " ".join(
        [*sentences, *(f"The mark {mark} {meaning}." for mark, meaning in RARE_MARKS.items() if mark in marks)]
    )


def remarks_on_marks(comparisons: Comparisons) -> list[str]:
    """Return which is which in each mixed result, and name the classes that have no test."""
    remarks = [
        f"{Mark.MIXED} for {method} on {group}: {reason}."
        for group, compared in all_comparisons(comparisons).items()
        for method, comparison in compared.items()
        for reason in _reasons(comparison)
    ]
    if untested := [group for group, compared in comparisons.by_class.items() if not compared]:
        remarks.append(f"There is no test on {', '.join(untested)}, for lack of the control or of a second method.")
    return remarks


def tests_table(tally: Tally, comparisons: Comparisons) -> Table:
    """Return a row for each method on each class that has several, and last the rows over all classes."""
    data: list[dict[str, Any]] = []
    for group in tally.classes:
        cells = tally.in_class(group)
        ranks, friedman_p = friedman(cells)
        for method in cells if len(cells) > 1 else ():
            row = _numbers(tally, group, method, comparisons.by_class[group].get(method))
            data.append({**row, "mean_rank": ranks.get(method), "friedman_p": friedman_p if method in ranks else None})
    data += [_numbers(tally, ALL_CLASSES, method, comparison) for method, comparison in comparisons.overall.items()]
    header, rows = without_empty_columns(HEADER, [_texts(row, len(tally.classes)) for row in data], 2)
    note = (
        f"{legend(comparisons)} The ratio is that of the geometric mean costs, the method's over the control's, with a "
        "bootstrap interval over the functions. The p of successes and of errors are Holm's. Friedman's ranks need "
        "three methods, and the least is best."
    )
    remarks = remarks_on_marks(comparisons)
    if any(cell.unknown.any() for cell in tally.cells.values()):
        remarks.append(
            "Runs that were cut off or are still to come count as failures in a ratio, and their method has no rank."
        )
    numbers = [COLUMNS, *([row.get(column) for column in COLUMNS] for row in data)]
    return Table("tests", "Tests of significance", note, header, 2, rows, numbers, remarks=remarks)


def _numbers(tally: Tally, group: str, method: str, found: Comparison | None) -> dict[str, Any]:
    row: dict[str, Any] = {"class": group, "method": tally.title_of(method), "control": tally.control}
    if found is None:
        return {**row, "mark": "control" if method == tally.control else "no test"}
    for prefix, test in (("", found.trials), ("successes_", found.successes), ("errors_", found.errors)):
        if test:
            row.update({f"{prefix}p": test.p, f"{prefix}p_holm": test.corrected, f"{prefix}mark": test.mark.value})
    low, high = found.interval() or (None, None)
    reason = "; ".join(_reasons(found)) or None
    return {
        **row,
        "ratio": found.ratio,
        "ratio_low": low,
        "ratio_high": high,
        "reason": reason,
        "classes": found.classes,
    }


def _texts(row: Mapping[str, Any], all_classes: int) -> list[str]:
    def fixed(column: str) -> str:
        return "-" if row.get(column) is None else f"{row[column]:.2f}"

    is_partial = row["class"] == ALL_CLASSES and row["classes"] < all_classes
    return [
        f"{row['classes']} classes" if is_partial else row["class"],
        row["method"],
        p_text(row.get("p")),
        p_text(row.get("p_holm")),
        row["mark"],
        fixed("ratio"),
        "-" if row.get("ratio_low") is None else f"{fixed('ratio_low')}–{fixed('ratio_high')}",
        p_text(row.get("successes_p_holm")),
        row.get("successes_mark", "-"),
        p_text(row.get("errors_p_holm")),
        row.get("errors_mark", "-"),
        fixed("mean_rank"),
        p_text(row.get("friedman_p")),
    ]


def p_text(p: float | None) -> str:
    if p is None:
        return "-"
    return f"{p:.4f}" if p >= 1e-4 else f"{p:.1e}"
