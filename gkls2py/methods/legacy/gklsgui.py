"""The nine algorithms of GklsGUI, the MATLAB workbench that came with gkls2matlab."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import scipy.optimize

from gkls2py.methods import citations
from gkls2py.methods.components import directions, stop_rules
from gkls2py.methods.components.descent import Descent
from gkls2py.methods.components.line import armijo
from gkls2py.methods.components.trust_region import Dogleg, TrustRegion, cauchy
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.foreign_run import ForeignRun
from gkls2py.methods.status import Status


def steepest(run: Run) -> Status:
    step = Descent(directions.Steepest(), armijo, persist=False)
    run.iterate(step, [stop_rules.small_gradient(0.0), stop_rules.aitken()])


def descent(run: Run, rule: Callable[[], directions.Steepest], period: int = 0) -> Status:
    """Run one of GklsGUI's line-search methods, which restarts once in `period` iterations unless that is 0."""
    direction = rule()
    # GklsGUI counts its iterations so that the first restart comes one step early.
    step = Descent(direction, armijo, period, restart_offset=2, persist=False)
    run.iterate(step, [stop_rules.small_gradient(run.tol * run.tol, direction.uses_hessian)])


def trust_region(run: Run, dogleg: bool) -> Status:
    """Run one of GklsGUI's trust-region methods, with the extra evaluations that the original makes."""
    if not dogleg:
        run.point.f = run.objective.value(run.point.x)
    region = TrustRegion(Dogleg(coarse=True) if dogleg else cauchy, count_rejections=dogleg, reevaluate=dogleg)
    run.iterate(region, [stop_rules.small_gradient(run.tol * run.tol, with_hessian=True)])


def platform_quasi_newton(run: Run, with_gradient: bool) -> Status:
    """Run SciPy's BFGS, where GklsGUI calls MATLAB's fminunc. Without the gradient, SciPy takes its own differences."""
    foreign = ForeignRun(run)
    if not math.isfinite(run.point.f):
        return Status.NOT_FINITE
    jac = foreign.gradient if with_gradient else "3-point"
    options = {"maxiter": foreign.maxiter, "gtol": run.tol}
    arguments: dict[str, Any] = {"method": "BFGS", "jac": jac, "callback": foreign.callback, "options": options}
    optimize = partial(scipy.optimize.minimize, foreign.value, run.point.x.copy(), **arguments)
    return foreign.finish(optimize, lambda _, claimed: claimed)


def _preset(name: str, summary: str, **declared: Any) -> Method:
    return Method(
        name=f"gklsgui-{name}",
        summary=f"GklsGUI's {summary}.",
        citation=citations.GKLSGUI,
        maxiter=200,
        in_octave=name,
        is_legacy=True,
        **declared,
    )


METHODS = [
    _preset("SteepestDescent", "steepest descent, with Aitken's stop rule", solve=steepest),
    _preset(
        "NewtonDamped",
        "damped Newton method; ends at an indefinite Hessian",
        solve=partial(descent, rule=partial(directions.Newton, strict=True)),
        uses="Hessian",
        matrices=4,
    ),
    _preset(
        "LevMarq",
        "Newton method with a shifted Hessian",
        solve=partial(descent, rule=partial(directions.LevenbergMarquardt, coarse=True)),
        uses="Hessian",
        matrices=5,
    ),
    _preset(
        "DFP",
        "DFP, restarted every three steps",
        solve=partial(descent, rule=partial(directions.DFP, any_curvature=True), period=3),
        matrices=2,
    ),
    _preset(
        "DFPScaling",
        "self-scaling DFP",
        solve=partial(descent, rule=partial(directions.SelfScalingDFP, any_curvature=True), period=3),
        matrices=2,
    ),
    _preset(
        "TrustRegionCauchy",
        "trust region along the gradient",
        solve=partial(trust_region, dogleg=False),
        uses="Hessian",
        matrices=3,
    ),
    _preset(
        "TrustRegionDogleg", "dogleg trust region", solve=partial(trust_region, dogleg=True), uses="Hessian", matrices=5
    ),
    _preset(
        "FMinGrad",
        "call of the platform's BFGS, with the gradient",
        solve=partial(platform_quasi_newton, with_gradient=True),
        differs_in_octave="it calls fminunc here, and SciPy's BFGS in Python",
        aliases=("FMinGrad",),
        matrices=6,
    ),
    _preset(
        "FMinValue",
        "call of the platform's BFGS, with values alone",
        solve=partial(platform_quasi_newton, with_gradient=False),
        differs_in_octave="it calls fminunc here, and SciPy's BFGS in Python",
        aliases=("FMinValue",),
        uses="values",
        matrices=6,
    ),
]
