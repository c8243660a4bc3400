"""The function as a solver gets it: it counts trials, sees the first hit, and enforces the budget."""

from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from gkls2py.arrays import Array
from gkls2py.gkls.function import GKLS


class Finished(BaseException):
    """Unwinds the solver. It is no Exception, so that `except Exception` lets it pass."""


def hit_distances(f: GKLS, accuracy: float) -> Array:
    return accuracy ** (1 / f.dim) * np.ptp(f.bounds, axis=1)


def count_trials(
    f: GKLS, accuracy: float, budget: int, verdict: Callable[[str, int], None]
) -> tuple[Any, Callable[[], int]]:
    """A stand-in for f with no trace of its minimizers, and a function that tells the trials so far.

    Each point given to it, to its `gradient` or to its `hessian` is one trial. `verdict` is called once, at the first
    hit or the last trial, before the solver can react; from then on every call raises Finished.
    """
    target, reach = f.x_min, hit_distances(f, accuracy)
    # Most points fail on the first coordinate, and testing that alone keeps the cost of a trial low.
    low, high = (float(target[0] + side * reach[0] * (1 + 1e-9)) for side in (-1, 1))
    count, over, dim, ndarray = 0, False, f.dim, np.ndarray

    def finish(status: str, trials: int) -> NoReturn:
        nonlocal count, over
        count, over = trials, True
        verdict(status, trials)
        raise Finished

    def tally(x: Any) -> None:
        nonlocal count
        rows = np.asarray(x, dtype=float).reshape(-1, dim)[: budget - count]
        hits = np.flatnonzero((abs(rows - target) <= reach).all(axis=1))
        if len(hits):
            finish("solved", count + int(hits[0]) + 1)
        count += len(rows)
        if count == budget:
            finish("budget", budget)

    def counting(evaluate: Callable[[Any], Any]) -> Any:
        def objective(x: Any) -> Any:
            nonlocal count
            if over:
                raise Finished
            result = evaluate(x)
            one = type(result) is float or (type(x) is ndarray and x.ndim == 1)
            if one and count + 1 < budget and not low <= x[0] <= high:
                count += 1
            else:
                tally(x)
            return result

        return objective

    objective = counting(f.__call__)
    objective.gradient, objective.hessian, objective.dim = counting(f.gradient), counting(f.hessian), dim
    return objective, lambda: count
