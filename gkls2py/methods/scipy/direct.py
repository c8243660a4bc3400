"""This is SciPy's DIRECT, with the settings behind the published comparisons."""

import array
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.optimize

from gkls2py.errors import SetupError
from gkls2py.methods import citations
from gkls2py.methods.adapters.foreign_run import ForeignRun
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.status import Status
from gkls2py.support.arrays import Array

FIRST_ROOM, MOST_ROOM = 30_000, 10**7  # These count trials. SciPy allocates memory for all of them at the start.
OUT_OF_ROOM = 1  # This is SciPy's status when maxfun is spent.


def _require_new_scipy() -> None:
    if np.lib.NumpyVersion(scipy.__version__) < "1.17.1":
        raise SetupError(
            f"SciPy's direct needs SciPy 1.17.1, because in {scipy.__version__} it runs on after it is told to stop. "
            'Use jones-direct or gablonsky-direct, or upgrade with: pip install "scipy>=1.17.1"'
        )


def _direct(f: Callable[[Array], float], box: Array, locally_biased: bool, room: int, **options: Any) -> Any:
    settings = {"eps": 1e-4, "vol_tol": 0, "len_tol": 0, "maxfun": room, "maxiter": room, **options}
    return scipy.optimize.direct(f, box.tolist(), locally_biased=locally_biased, **settings)


def solve(run: Run, locally_biased: bool) -> Status:
    foreign = ForeignRun(run)
    maxfev = run.objective.maxfev
    budget = int(min(maxfev, MOST_ROOM)) + 1 if maxfev < math.inf else min(10_000 * run.dim, 100_000)

    def callback(x: Array) -> None:  # SciPy passes the last box it divided, which need not be the best
        foreign.callback(x if run.objective.best_x is None else run.objective.best_x)

    options = {"len_tol": min(run.tol, 1.0), "callback": callback}
    return foreign.finish(partial(_direct, foreign.value, foreign.box, locally_biased, budget, **options))


def search(f: Any, bounds: Any, budget: int, seed: int, locally_biased: bool) -> str:
    """Run DIRECT in a campaign.

    SciPy takes longer to set up for a million trials than most runs last, so it gets fewer.

    While that is not enough it starts again. It asks for the same points, and their values are replayed uncounted.
    """
    values = array.array("d")
    replay: Iterator[float] = iter(())

    def replaying(x: Array) -> float:
        value = next(replay, None)
        if value is None:
            value = f(x)
            values.append(value)
        return value

    for room in (FIRST_ROOM, 1_001_000, MOST_ROOM):
        replay = iter(values[:])
        result = _direct(replaying, np.array(bounds), locally_biased, room)
        if result.status != OUT_OF_ROOM and room > FIRST_ROOM:
            break
    return f"SciPy: {result.message}"


def _method(name: str, summary: str, citation: str, locally_biased: bool) -> Method:
    return Method(
        name=name,
        summary=summary,
        citation=citation,
        aliases=(f"scipy-{name}",),
        solve=partial(solve, locally_biased=locally_biased),
        search=partial(search, locally_biased=locally_biased),
        uses="values",
        is_global=True,
        matrices=30,
        require_setup=_require_new_scipy,
    )


METHODS = [
    _method(
        name="direct",
        summary="SciPy's DIRECT: divides the box evenly; deterministic.",
        citation=citations.DIRECT,
        locally_biased=False,
    ),
    _method(
        name="direct-l",
        summary="SciPy's DIRECT, biased towards the best point so far.",
        citation=citations.DIRECT_L,
        locally_biased=True,
    ),
]
