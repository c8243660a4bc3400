"""This module computes the rank score of the RPROP comparison."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from statistics import fmean


def rank_scores(timings: Iterable[tuple[str, Hashable, str, float]]) -> dict[str, float]:
    """Return each method's score, with the best and lowest first. A timing is (function, table, method, seconds).

    In a table of m methods a method earns rank / m, equal times sharing the best rank. That is averaged over a
    function's tables, and then over the functions.
    """
    tables: dict[tuple[str, Hashable], dict[str, float]] = defaultdict(dict)
    for function, table, method, seconds in timings:
        tables[function, table][method] = seconds
    shares: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for (function, _), times in tables.items():
        for method, seconds in times.items():
            shares[method][function].append((1 + sum(other < seconds for other in times.values())) / len(times))
    scores = {method: fmean(map(fmean, by_function.values())) for method, by_function in shares.items()}
    return dict(sorted(scores.items(), key=lambda item: item[1]))
