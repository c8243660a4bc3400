"""This module tests which differences between methods are significant, class by class."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.support.arrays import Array

LEVEL = 0.05
BETTER, WORSE, ALIKE = "+", "−", "≈"


class Comparison(NamedTuple):
    """This compares one method with the control. It has Wilcoxon's p, that p after Holm's correction, and a mark."""

    p: float
    corrected: float
    mark: str


def costs_in(tally: Tally, group: str) -> dict[str, Array]:
    """Return the cost on each function, for the methods that have no run of this class cut off or still to come."""
    return {method: cell.costs(tally.plan.options.budget) for method, cell in tally.decided(group).items()}


def compare(costs: Mapping[str, Array], control: str | None) -> dict[str, Comparison]:
    """Test each method against the control, by Wilcoxon's signed-rank test over the functions."""
    if control is None or control not in costs or len(costs) < 2:
        return {}
    from scipy import stats

    differences = {method: cost - costs[control] for method, cost in costs.items() if method != control}
    # The test drops equal pairs, and is undefined if none remain.
    p = {method: float(stats.wilcoxon(d).pvalue) if d.any() else 1.0 for method, d in differences.items()}
    comparisons = {}
    corrected = 0.0
    for position, method in enumerate(sorted(p, key=p.__getitem__)):
        # Holm multiplies the k-th smallest of m values by m - k + 1, and keeps their order.
        corrected = min(1.0, max(corrected, (len(p) - position) * p[method]))
        unequal = differences[method][differences[method] != 0]
        is_cheaper = np.sign(unequal) @ stats.rankdata(abs(unequal)) < 0
        mark = ALIKE
        if corrected < LEVEL:
            mark = BETTER if is_cheaper else WORSE
        comparisons[method] = Comparison(p[method], corrected, mark)
    return {method: comparisons[method] for method in p}


def friedman(costs: Mapping[str, Array]) -> tuple[dict[str, float], float | None]:
    """Return each method's mean rank over the functions, and Friedman's p. The test needs three methods."""
    if len(costs) < 3:
        return {}, None
    from scipy import stats

    table = np.array(list(costs.values()))
    ranks = stats.rankdata(table, axis=0).mean(axis=1).tolist()
    are_all_equal = (table == table[0]).all()
    return dict(zip(costs, ranks, strict=True)), 1.0 if are_all_equal else float(stats.friedmanchisquare(*table).pvalue)


def legend(control: str | None) -> str:
    return (
        f"A method is marked {BETTER} if it needs significantly fewer trials than the control, {control}, {WORSE} if "
        f"it needs more, and {ALIKE} if no difference is shown. The test is Wilcoxon's paired test over the functions, "
        f"at {LEVEL} after Holm's correction within the class. A function's cost is the mean over its repeats, with a "
        "failure counted as the budget."
    )


def tests_table(tally: Tally, control: str | None, comparisons: Mapping[str, Mapping[str, Comparison]]) -> Table:
    """Return the table of the significance tests. `comparisons` holds those of each class."""
    data: list[list[Any]] = []
    rows = []
    for group, compared in comparisons.items():
        ranks, overall = friedman(costs_in(tally, group))
        cells = tally.in_class(group)
        for method in cells if len(cells) > 1 else ():
            found = compared.get(method)
            p, corrected, mark = found or (None, None, "control" if method == control else "no test")
            rank = ranks.get(method)
            friedman_p = overall if method in ranks else None
            name = tally.title_of(method)
            data.append([group, name, control, p, corrected, mark, rank, friedman_p])
            rank_text = "-" if rank is None else f"{rank:.2f}"
            rows.append([group, name, _p_text(p), _p_text(corrected), mark, rank_text, _p_text(friedman_p)])
    header = ["class", "method", "p", "Holm's p", "mark", "mean rank", "Friedman's p"]
    if all(row[-1] == "-" for row in rows):
        header = header[:-2]
        rows = [row[:-2] for row in rows]
    columns = ["class", "method", "control", "p", "p_holm", "mark", "mean_rank", "friedman_p"]
    note = (
        "No test is made where runs are cut off or unfinished. Friedman's ranks need three methods; the least is best."
    )
    return Table("tests", "Tests of significance", note, header, 2, rows, [columns, *data], remarks=[legend(control)])


def _p_text(p: float | None) -> str:
    if p is None:
        return "-"
    return f"{p:.4f}" if p >= 1e-4 else f"{p:.1e}"
