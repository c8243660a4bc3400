"""The rank score of the RPROP comparison."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from statistics import fmean


def rank_scores(timings: Iterable[tuple[str, Hashable, str, float]]) -> dict[str, float]:
    """Return each method's score, with the best and lowest first. A timing is (function, table, method, seconds).

    In a table of m methods a method earns rank / m, equal times sharing the best rank. That is averaged over a
    function's tables, and then over the functions. A time that is infinite gets the last rank, m.
    """
    tables: dict[tuple[str, Hashable], dict[str, float]] = defaultdict(dict)
    for function, table, method, seconds in timings:
        tables[function, table][method] = seconds
    shares: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for (function, _), times in tables.items():
        for method, seconds in times.items():
            rank = 1 + sum(other < seconds for other in times.values()) if seconds < math.inf else len(times)
            shares[method][function].append(rank / len(times))
    scores = {method: fmean(map(fmean, by_function.values())) for method, by_function in shares.items()}
    return dict(sorted(scores.items(), key=lambda item: item[1]))
