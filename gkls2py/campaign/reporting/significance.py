"""The tests of significance, and the marks that follow from them."""

import math
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gkls2py.campaign.reporting.cell import Cell
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.support.arrays import Array

LEVEL = 0.05
FEWEST_PAIRS = 6  # With five pairs, the least p is 2 / 2^5, which is above the level.
RESAMPLES = 2000
# These say whether the unknown runs of a method, and those of the control, count as hits or as failures.
READINGS = ((False, False), (True, True), (False, True), (True, False))

Pair = tuple[Sequence[Cell], Sequence[Cell]]  # A method's cells and the control's, on the same classes.


class Mark(StrEnum):
    """What a test says of a method against the control."""

    BETTER = "+"
    WORSE = "−"
    MIXED = "±"
    ALIKE = "≈"
    OPEN = "open"
    TOO_FEW = "too few"
    SMALL_BUDGET = "small budget"


class Test(NamedTuple):
    """One test's p, that p after Holm's correction, and its mark. `reason` says which is which in a mixed result."""

    p: float
    corrected: float
    mark: Mark
    reason: str = ""


class Comparison(NamedTuple):
    """One method against the control.

    Attributes:
        successes: the test of the successes, which is made with one function and where runs go on until their stop.
        errors: the test of the errors, which is made where the budget is too small and the errors are stored.
        pair: the runs that it rests on.
    """

    trials: Test
    successes: Test | None
    errors: Test | None
    pair: Pair

    @property
    def classes(self) -> int:
        return len(self.pair[0])

    def _log_costs(self) -> list[Array]:
        return [np.log(costs) for costs in _samples(self.pair, (False, False), Cell.shown_costs)]

    @property
    def ratio(self) -> float:
        """The method's geometric mean cost over the control's, with unknown runs as failures."""
        own, other = self._log_costs()
        return math.exp(own.mean() - other.mean())

    def interval(self) -> tuple[float, float] | None:
        """Return the ratio's 95% bootstrap interval over the functions, if there are enough of them."""
        from scipy import stats

        own, other = self._log_costs()
        if _is_one_function(self.pair) or len(own) < FEWEST_PAIRS:
            return None
        found = stats.bootstrap([own - other], np.mean, n_resamples=RESAMPLES, method="percentile", rng=0)
        low, high = map(math.exp, found.confidence_interval)
        return low, high


class _Evidence(NamedTuple):
    """A test before Holm's correction. `lean` is negative where it speaks for the method."""

    p: float
    lean: float
    objections: tuple[str, ...] = ()
    no_verdict: Mark | None = None


def compare(pairs: Mapping[str, Pair]) -> dict[str, Comparison]:
    """Compare each method with the control. The methods are one family for Holm's correction."""
    trials = _tests(pairs, _test_trials)
    with_successes = {m: pair for m, pair in pairs.items() if pair[0][0].options.until_stop or _is_one_function(pair)}
    successes = _tests(with_successes, _test_successes)
    with_errors = {
        method: pair
        for method, pair in pairs.items()
        if trials[method].mark == Mark.SMALL_BUDGET
        and not any(np.isnan(c.errors()).any() for c in (*pair[0], *pair[1]))
    }
    errors = _tests(with_errors, _test_errors)
    return {
        method: Comparison(trials[method], successes.get(method), errors.get(method), pair)
        for method, pair in pairs.items()
    }


class Comparisons:
    """All comparisons of a report with its control. They are made when they are first needed."""

    def __init__(self, tally: Tally) -> None:
        self.tally = tally
        self._made: dict[tuple[str, str | None], dict[str, Comparison]] = {}

    def against(self, control: str | None, group: str) -> dict[str, Comparison]:
        """Return the comparison of each other method with this one, on one class."""
        if (group, control) not in self._made:
            cells = self.tally.in_class(group)
            pairs = {}
            if control is not None and control in cells:
                pairs = {method: ([cell], [cells[control]]) for method, cell in cells.items() if method != control}
            self._made[group, control] = compare(pairs)
        return self._made[group, control]

    @cached_property
    def by_class(self) -> dict[str, dict[str, Comparison]]:
        return {group: self.against(self.tally.control, group) for group in self.tally.classes}

    @cached_property
    def overall(self) -> dict[str, Comparison]:
        """The comparison over all classes, of each method that shares several with the control."""
        cells = self.tally.cells
        control = str(self.tally.control)
        pairs = {}
        for method in self.tally.methods:
            shared = [group for group, compared in self.by_class.items() if method in compared]
            if len(shared) > 1:
                pairs[method] = [cells[group, method] for group in shared], [cells[group, control] for group in shared]
        return compare(pairs)


def _tests(pairs: Mapping[str, Pair], test: Callable[[Pair, tuple[bool, bool]], _Evidence]) -> dict[str, Test]:
    """Make a test under every reading of the unknown runs. Its mark stands only if they all agree."""
    evidence = {}
    for method, pair in pairs.items():
        has_unknown = [any(cell.unknown.any() for cell in cells) for cells in pair]
        readings = [(own and has_unknown[0], other and has_unknown[1]) for own, other in READINGS]
        found = {reading: test(pair, reading) for reading in set(readings)}
        evidence[method] = [found[reading] for reading in readings]
    marked = [_marked({method: found[k] for method, found in evidence.items()}) for k in range(len(READINGS))]
    tests = {}
    for method in pairs:
        results = [each[method] for each in marked]
        weakest = max(results, key=lambda result: result.corrected)
        agree = all(result.mark == weakest.mark for result in results)
        tests[method] = weakest if agree else weakest._replace(mark=Mark.OPEN, reason="")
    return tests


def _marked(family: Mapping[str, _Evidence]) -> dict[str, Test]:
    """Correct a family's p by Holm's method, which multiplies the k-th smallest of m by m - k + 1, and give marks."""
    tests = {}
    corrected = 0.0
    for position, (method, found) in enumerate(sorted(family.items(), key=lambda item: item[1].p)):
        corrected = min(1.0, max(corrected, (len(family) - position) * found.p))
        reason = ""
        if found.no_verdict or corrected >= LEVEL:
            mark = found.no_verdict or Mark.ALIKE
        elif found.objections:
            mark = Mark.MIXED
            favoured = "it" if found.lean < 0 else "the control"
            reason = f"the test favours {favoured}, but it {' and '.join(found.objections)}"
        else:
            mark = Mark.BETTER if found.lean < 0 else Mark.WORSE
        tests[method] = Test(found.p, corrected, mark, reason)
    return tests


def _is_one_function(pair: Pair) -> bool:
    return sum(cell.trials.shape[1] for cell in pair[0]) == 1


def _samples(pair: Pair, reading: tuple[bool, bool], measure: Callable[[Cell, bool], Array]) -> list[Array]:
    """Return a measure for the method and for the control: each function's mean, or with one function each run's."""
    axis = 1 if _is_one_function(pair) else 0
    return [
        np.concatenate([measure(cell, as_hits).mean(axis=axis) for cell in cells])
        for cells, as_hits in zip(pair, reading, strict=True)
    ]


def _successes(cell: Cell, unknown_as_hits: bool) -> Array:
    return np.isfinite(cell.hits(unknown_as_hits)) * 1.0


def _shares_solved(pair: Pair, reading: tuple[bool, bool]) -> list[float]:
    return [float(sample.mean()) for sample in _samples(pair, reading, _successes)]


def _objections_of_shares(lean: float, shares: Sequence[float]) -> tuple[str, ...]:
    """Return the objection that the side which a test favours solves fewer runs, if it does."""
    is_contradicted = lean * (shares[0] - shares[1]) > 1e-9
    return (f"solves {'fewer' if lean < 0 else 'more'}",) if is_contradicted else ()


def solves_too_few(share: float) -> bool:
    """Say whether the better of two shares of solved runs is too small for a verdict on trials."""
    return share <= 0.5 + 1e-12


def _rank_test(own: Array, other: Array, is_paired: bool) -> _Evidence:
    """Make Wilcoxon's test of pairs, or else Mann and Whitney's. Lower values are better."""
    from scipy import stats

    if not is_paired:
        found = stats.mannwhitneyu(own, other)
        can_reach_the_level = 2 / math.comb(len(own) + len(other), len(own)) < LEVEL
        p = float(np.nan_to_num(found.pvalue, nan=1.0))
        return _Evidence(
            p, found.statistic - len(own) * len(other) / 2, (), None if can_reach_the_level else Mark.TOO_FEW
        )
    # SciPy chooses the normal approximation by the number of all pairs, so the equal ones must be dropped before.
    unequal = (own - other)[own != other]
    p = float(stats.wilcoxon(unequal).pvalue) if len(unequal) > 1 else 1.0
    lean = float(np.sign(unequal) @ stats.rankdata(abs(unequal)))
    return _Evidence(p, lean, (), Mark.TOO_FEW if len(own) < FEWEST_PAIRS else None)


def _test_trials(pair: Pair, reading: tuple[bool, bool]) -> _Evidence:
    own, other = _samples(pair, reading, Cell.shown_costs)
    if len(pair[0]) > 1:  # Classes differ so much in size that only ratios can be compared.
        own, other = np.log(own), np.log(other)
    found = _rank_test(own, other, not _is_one_function(pair))
    shares = _shares_solved(pair, reading)
    until_stop = pair[0][0].options.until_stop
    objections = []
    if found.lean * (own.mean() - other.mean()) < 0:
        objections.append(f"has the {'higher' if found.lean < 0 else 'lower'} mean")
    elif len(pair[0]) == 1 and found.lean * (np.log(own).mean() - np.log(other).mean()) < 0:
        objections.append(f"has the {'higher' if found.lean < 0 else 'lower'} geometric mean")
    # Until the stop, the successes have a mark of their own. Even so, solving nothing is never the better result.
    if not (until_stop and all(shares)):
        objections += _objections_of_shares(found.lean, shares)
    is_too_small = solves_too_few(max(shares)) and not until_stop
    no_verdict = found.no_verdict or (Mark.SMALL_BUDGET if is_too_small else None)
    return found._replace(objections=tuple(objections), no_verdict=no_verdict)


def _test_successes(pair: Pair, reading: tuple[bool, bool]) -> _Evidence:
    from scipy import stats

    own, other = _samples(pair, reading, _successes)
    lead = own.mean() - other.mean()
    if not _is_one_function(pair):
        shortfalls = np.round(other - own, 9)  # Otherwise 1.0 - 0.9 and 0.8 - 0.7 would get different ranks.
        found = _rank_test(shortfalls, np.zeros_like(own), is_paired=True)
        if abs(lead) <= 1e-9:
            return found._replace(objections=("solves as many",))
        return found._replace(objections=_objections_of_shares(found.lean, (own.mean(), other.mean())))
    p = stats.fisher_exact([[int(sample.sum()), int((1 - sample).sum())] for sample in (own, other)]).pvalue
    can_reach_the_level = 1 / math.comb(len(own) + len(other), len(own)) < LEVEL / (1 + (len(own) == len(other)))
    return _Evidence(float(p), -lead, (), None if can_reach_the_level else Mark.TOO_FEW)


def _test_errors(pair: Pair, reading: tuple[bool, bool]) -> _Evidence:
    own, other = _samples(pair, reading, Cell.errors)
    found = _rank_test(own, other, not _is_one_function(pair))
    return found._replace(objections=_objections_of_shares(found.lean, _shares_solved(pair, reading)))


def friedman(cells: Mapping[str, Cell]) -> tuple[dict[str, float], float | None]:
    """Return the mean rank of each method without unknown runs, and Friedman's p. The test needs three methods."""
    costs = {method: cell.costs().mean(axis=0) for method, cell in cells.items() if not cell.unknown.any()}
    if len(costs) < 3:
        return {}, None
    from scipy import stats

    table = np.array(list(costs.values()))
    ranks = dict(zip(costs, stats.rankdata(table, axis=0).mean(axis=1).tolist(), strict=True))
    if table.shape[1] < FEWEST_PAIRS:  # SciPy's p is an approximation for many functions.
        return ranks, None
    return ranks, 1.0 if (table == table[0]).all() else float(stats.friedmanchisquare(*table).pvalue)
