"""SciPy's global methods other than DIRECT. None can prove that its minimum is the global one."""

from functools import partial
from typing import Any

import numpy as np
import scipy.optimize

from gkls2py.errors import InputError
from gkls2py.methods import citations
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.foreign_run import ForeignRun
from gkls2py.methods.options import Option
from gkls2py.methods.sketch import Sketch
from gkls2py.methods.status import Status
from gkls2py.support.arrays import real_array

_STRATEGIES = ("best1", "rand1", "rand2", "randtobest1", "currenttobest1", "best2")
_EVOLUTION_OPTIONS = (
    Option("popsize", 15, "The population has so many members for each variable.", kind=int, low=1, high=100_000),
    Option("mutation", (0.5, 1), "The differential weight F, or a range from which each generation draws it."),
    Option("recombination", 0.7, "The probability CR of a crossover.", kind=float, low=0, high=1),
    Option(
        "strategy",
        "best1bin",
        "How a trial point is made, by SciPy's name.",
        kind=str,
        choices=tuple(f"{base}{crossover}" for base in _STRATEGIES for crossover in ("bin", "exp")),
    ),
)


def differential_evolution(run: Run, mutation: Any, **settings: Any) -> Status:
    """Run differential evolution. It needs an absolute tolerance too, or it never ends at a minimum of 0."""
    factors = np.ravel(real_array("mutation", mutation)).tolist()
    if len(factors) not in (1, 2) or not all(0 <= factor < 2 for factor in factors):
        raise InputError(f"mutation must be a number from 0 to below 2, or a pair such as (0.5,1); got {mutation!r}.")
    foreign = ForeignRun(run)

    def callback(intermediate_result: Any) -> None:
        run.sketch = lambda _: Sketch("population", dots=[foreign.whole(x) for x in intermediate_result.population])
        foreign.callback(intermediate_result)

    options = {
        **settings,
        "mutation": factors if len(factors) == 2 else factors[0],
        "maxiter": foreign.maxiter,
        "tol": run.tol,
        "atol": run.tol * run.tol,
        "rng": run.seed,
        "callback": callback,
    }
    return foreign.finish(partial(scipy.optimize.differential_evolution, foreign.value, foreign.box, **options))


def dual_annealing(run: Run) -> Status:
    foreign = ForeignRun(run)
    options = {"maxiter": foreign.maxiter, "rng": run.seed, "callback": foreign.callback}
    return foreign.exhaust(partial(scipy.optimize.dual_annealing, foreign.value, foreign.box, **options))


def basin_hopping(run: Run) -> Status:
    """Run basin hopping with local searches that keep to the box, and first hops of a quarter of its mean side."""
    foreign = ForeignRun(run)
    sides = np.ptp(foreign.box, axis=1)
    options = {
        "niter": foreign.maxiter - 1,
        "stepsize": sides.mean() / 4 if len(sides) else 0.0,
        "callback": foreign.callback,
    }
    inner = {"method": "L-BFGS-B", "bounds": foreign.box}
    hop = partial(scipy.optimize.basinhopping, foreign.value, foreign.start, minimizer_kwargs=inner, rng=run.seed)
    return foreign.exhaust(partial(hop, **options))


def shgo(run: Run) -> Status:
    foreign = ForeignRun(run)
    options = {"n": 128, "sampling_method": "sobol", "callback": foreign.callback}
    return foreign.exhaust(partial(scipy.optimize.shgo, foreign.value, foreign.box, **options))


def _method(name: str, **declared: Any) -> Method:
    aliases = (f"scipy-{name}",)
    return Method(name=name, aliases=aliases, uses="values", is_global=True, matrices=30, **declared)


METHODS = [
    _method(
        "differential-evolution",
        summary="SciPy's differential evolution; random.",
        citation=citations.DIFFERENTIAL_EVOLUTION,
        solve=differential_evolution,
        options=_EVOLUTION_OPTIONS,
        uses_start=False,
        stochastic=True,
        maxiter=1000,
    ),
    _method(
        "dual-annealing",
        summary="SciPy's annealing with local searches; random.",
        citation=citations.DUAL_ANNEALING,
        solve=dual_annealing,
        uses_start=False,
        stochastic=True,
        maxiter=1000,
    ),
    _method(
        "basinhopping",
        summary="SciPy's random hops between local searches.",
        citation=citations.BASIN_HOPPING,
        solve=basin_hopping,
        stochastic=True,
        maxiter=100,
    ),
    _method(
        "shgo",
        summary="SciPy's local searches from a triangulated sample; few variables only.",
        citation=citations.SHGO,
        solve=shgo,
        uses_start=False,
        maxiter=10_000,
        max_dim=7,  # Beyond this it triangulates for minutes, in compiled code that nothing can interrupt.
    ),
]
