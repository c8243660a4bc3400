"""The plain sentences with which a report opens: who needs the fewest trials, and whether that is significant."""

from gkls2py.campaign.reporting.cell import Cell
from gkls2py.campaign.reporting.significance import Comparison, Comparisons, Mark, Test, solves_too_few
from gkls2py.campaign.reporting.tests_table import p_text

NO_VERDICT = {
    Mark.OPEN: "Whether that is significant depends on runs that were cut off or are still to come.",
    Mark.TOO_FEW: "There are too few functions or repeats for a test.",
}


def verdicts(comparisons: Comparisons) -> list[str]:
    """Return a paragraph for each class, and one that names the control."""
    tally = comparisons.tally
    paragraphs = [f"On {tally.class_title(group)}: {_verdict(comparisons, group)}" for group in tally.classes]
    if any(comparisons.by_class.values()):
        paragraphs.append(f"The control, against which the tables test each method, is {tally.control}.")
    return paragraphs


def _solved(cell: Cell) -> str:
    return f"{cell.solved.sum()} of {cell.trials.size} runs"


def _verdict(comparisons: Comparisons, group: str) -> str:
    cells = comparisons.tally.in_class(group)
    until_stop = comparisons.tally.plan.options.until_stop
    means = {method: cell.shown_costs().mean() for method, cell in cells.items()}
    by_cost = sorted(cells, key=lambda method: (not cells[method].solved.any(), means[method]))
    by_successes = sorted(by_cost, key=lambda method: -cells[method].solved.mean())
    is_too_small = not until_stop and solves_too_few(cells[by_successes[0]].solved.mean())
    first, *others = by_successes if until_stop or is_too_small else by_cost
    if not others:
        sentences = [f"{first} solves {_solved(cells[first])}, with {means[first]:.2f} trials on average."]
    else:
        second = others[0]
        found = _comparison(comparisons, group, first, second)
        shares = f"{first} solves {_solved(cells[first])}, and {second} solves {_solved(cells[second])}."
        factor = means[second] / means[first]
        if until_stop:
            sentences = [shares, _significance(found.successes)]
            sentences += [f"{second} spends {factor:.2f} times as many trials as {first}.", _significance(found.trials)]
        elif is_too_small:
            sentences = [shares, "The budget is too small for a verdict on trials."]
        else:
            sentences = [
                f"{first} needs the fewest trials, {means[first]:.2f} on average.",
                f"The runner-up, {second}, needs {factor:.2f} times as many.",
                _significance(found.trials),
            ]
            if not (cells[first].solved.all() and cells[second].solved.all()):
                sentences.append(shares)
    shows_a_mean = not (others and is_too_small)
    if shows_a_mean and not until_stop and not all(cells[method].solved.all() for method in (first, *others[:1])):
        sentences.append("A failure counts as the budget.")
    if unknown := [f"{cell.unknown.sum()} of {method}" for method, cell in cells.items() if cell.unknown.any()]:
        sentences.append(f"Runs that were cut off or are still to come count as failures here: {', '.join(unknown)}.")
    return " ".join(sentences)


def _comparison(comparisons: Comparisons, group: str, first: str, second: str) -> Comparison:
    """Return the tables' own test of two methods if one is the control, or else that with the first as the control."""
    if comparisons.tally.control == second:
        return comparisons.against(second, group)[first]
    return comparisons.against(first, group)[second]


def _significance(test: Test | None) -> str:
    if test is None or test.mark == Mark.SMALL_BUDGET:
        return "Neither solves more than half, so there is no verdict on trials."
    p = f"(Holm's p = {p_text(test.corrected)})"
    if test.mark == Mark.MIXED:
        return f"The test is significant {p}, but the figures do not all point the same way."
    return NO_VERDICT.get(test.mark) or f"That difference is {'not ' * (test.mark == Mark.ALIKE)}significant {p}."
