"""The methods under their plain names, with defaults that converge and a success that is certified."""

import math
from functools import partial
from typing import Any

import numpy as np

from gkls2py.methods.contract import Method
from gkls2py.methods.direct_search import ClassicHookeJeeves, NelderMead
from gkls2py.methods.driver import Run
from gkls2py.methods.parts import directions, stop_rules
from gkls2py.methods.parts.descent import Descent
from gkls2py.methods.parts.line import StepRule, armijo
from gkls2py.methods.parts.slope_search import SlopeSearch
from gkls2py.methods.parts.trust_region import Dogleg, TrustRegion, cauchy
from gkls2py.methods.rprop import Rprop
from gkls2py.methods.status import Status

GOLDEN_RATIO = (math.sqrt(5) - 1) / 2


def descent(
    guarded: bool,
    rule: type[directions.Steepest],
    run: Run,
    *,
    line_search: str = "cubic",
    restart: int | str = 0,
    reset: bool = True,
    scaling: bool = False,
    sigma: float = 0.1,
    growth: float = 2.0,
    max_trials: int = 100,
    golden_ratio: float = GOLDEN_RATIO,
    min_cosine: float = 0.0,
    ftol: float | None = None,
) -> Status:
    """A direction rule with the step rule and restarts that the options ask for.

    Unguarded, it is the loop of the RPROP comparison, whose tol bounds the gradient's squared norm.
    """
    search: StepRule = armijo
    if line_search != "armijo":
        search = SlopeSearch(line_search, sigma, growth, max_trials, golden_ratio, guarded)
    direction = rule(scaling)
    direction.reset = reset
    if guarded:
        rules = [*stop_rules.certified(run), stop_rules.no_progress()]
    else:
        rules = [stop_rules.finite_start, stop_rules.small_gradient(run.tol), stop_rules.runaway]
    if ftol is not None:
        rules.append(stop_rules.small_decrease(ftol))
    period = run.dim if restart == "n" else int(restart)
    run.iterate(Descent(direction, search, period, min_cosine=min_cosine, idle=not guarded), rules)


def trust_region(dogleg: bool, run: Run, *, radius: float = 0.2, max_radius: float = math.inf) -> Status:
    def finite_hessian(run: Run) -> Status | None:
        return None if np.isfinite(run.point.h).all() else Status.NOT_FINITE

    region = TrustRegion(Dogleg(coarse=False) if dogleg else cauchy, min(radius, max_radius), max_radius, guarded=True)
    run.iterate(region, [*stop_rules.certified(run), stop_rules.no_progress(), finite_hessian])


def rprop(
    run: Run, *, first_step: float = 0.1, max_step: float = math.inf, min_step: float = 0.0, backtracking: bool = False
) -> Status:
    run.iterate(Rprop(run.dim, first_step, max_step, min_step, backtracking), stop_rules.certified(run))


def nelder_mead(run: Run, *, regular: bool = True) -> Status:
    simplex = NelderMead(run, regular)
    run.iterate(simplex, [stop_rules.finite_start, stop_rules.runaway, simplex.is_settled])


def hooke_jeeves(run: Run, *, steps: Any = 0.1) -> Status:
    run.iterate(ClassicHookeJeeves(run, steps), [stop_rules.runaway])


METHODS = [
    Method(
        "steepest-descent", "Down the gradient; slow in narrow valleys.", partial(descent, True, directions.Steepest)
    ),
    Method(
        "fletcher-reeves",
        "Conjugate gradients, restarted every n steps.",
        partial(descent, True, directions.FletcherReeves, restart="n", sigma=0.03),
    ),
    Method(
        "polak-ribiere",
        "Conjugate gradients; the first choice for very many variables.",
        partial(descent, True, directions.PolakRibiere, sigma=0.03),
    ),
    Method("dfp", "Quasi-Newton; needs an accurate line search.", partial(descent, True, directions.DFP), matrices=2),
    Method(
        "self-scaling-dfp",
        "DFP that rescales its matrix at each step.",
        partial(descent, True, directions.SelfScalingDFP),
        matrices=2,
    ),
    Method(
        "bfgs",
        "Quasi-Newton; the first choice for smooth problems.",
        partial(descent, True, directions.SizedBFGS, sigma=0.9),
        matrices=2,
    ),
    Method(
        "damped-newton",
        "Newton steps with a line search; down the gradient where the Hessian is indefinite.",
        partial(descent, True, directions.Newton, sigma=0.9),
        "Hessian",
        4,
    ),
    Method(
        "levenberg-marquardt",
        "Newton steps from a Hessian shifted until it is positive definite.",
        partial(descent, True, directions.LevenbergMarquardt, sigma=0.9),
        "Hessian",
        5,
    ),
    Method("trust-cauchy", "Trust region along the gradient; slow.", partial(trust_region, False), "Hessian", 3),
    Method("trust-dogleg", "Trust region towards the Newton step.", partial(trust_region, True), "Hessian", 5),
    Method("nelder-mead", "A simplex; for rough functions of a few variables.", nelder_mead, "values", 4, tol=1e-8),
    Method("hooke-jeeves", "Pattern search along the axes.", hooke_jeeves, "values", tol=1e-8),
    Method("rprop", "Signs of the gradient only; cheap steps, no line search.", rprop),
]
