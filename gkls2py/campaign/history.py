"""A history holds a run's best value against its trials, in a size that does not depend on the run's length."""

from collections.abc import Sequence

import numpy as np

from gkls2py.support.arrays import Array

History = tuple[tuple[int, float], ...]

BUDGETS = np.array([step * 10**power for power in range(10) for step in (1, 2, 5)])
TARGETS = 10.0 ** np.linspace(2, -8, 51)  # These are errors in the value, five to a decade.


def thinned(improvements: Sequence[Sequence[float]], minimum: float) -> History:
    """Return those pairs of a trial and a new best value that the reports need, which are at most 83.

    They give the exact best value at each of BUDGETS, and the first trial at each of TARGETS.
    """
    if not len(improvements):
        return ()
    trials, values = np.array(improvements, dtype=float).T
    at_budgets = np.searchsorted(trials, BUDGETS, side="right") - 1
    at_targets = np.searchsorted(minimum - values, -TARGETS)
    kept = {0, len(trials) - 1, *at_budgets.tolist(), *at_targets.tolist()} - {-1, len(trials)}
    return tuple((int(trials[k]), float(values[k])) for k in sorted(kept))


def errors_of(history: History, minimum: float) -> tuple[Array, Array]:
    """Return a history's trials, and the error of each best value. Rounding below the minimum counts as 0."""
    trials, values = np.array(history, dtype=float).reshape(-1, 2).T
    return trials, np.maximum(values - minimum, 0.0)
