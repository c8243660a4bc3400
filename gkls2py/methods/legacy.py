"""The three legacy programs, as presets of the same parts, with their own stop rules and evaluation counts."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from gkls2py.errors import InputError
from gkls2py.methods.contract import Method
from gkls2py.methods.direct_search import HookeJeeves, NelderMead
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.parts import directions, stop_rules
from gkls2py.methods.parts.descent import Descent
from gkls2py.methods.parts.line import Line, armijo, optim_step
from gkls2py.methods.parts.trust_region import Dogleg, TrustRegion, cauchy
from gkls2py.methods.plain import descent
from gkls2py.methods.rprop import Rprop
from gkls2py.methods.scipy_methods import platform_quasi_newton
from gkls2py.methods.status import Status, Stop

Direction = Callable[[], directions.Steepest]


def gklsgui_steepest(run: Run) -> Status:
    step = Descent(directions.Steepest(), armijo, persist=False)
    run.iterate(step, [stop_rules.small_gradient(0.0), stop_rules.aitken()])


def gklsgui_descent(make: Direction, period: int, run: Run) -> Status:
    direction = make()
    step = Descent(direction, armijo, period, restart_offset=2, persist=False)
    run.iterate(step, [stop_rules.small_gradient(run.tol * run.tol, direction.uses_hessian)])


def gklsgui_trust_region(dogleg: bool, run: Run) -> Status:
    if not dogleg:
        run.point.f = run.objective.value(run.point.x)
    region = TrustRegion(Dogleg(coarse=True) if dogleg else cauchy, count_rejections=dogleg, reevaluate=dogleg)
    run.iterate(region, [stop_rules.small_gradient(run.tol * run.tol, with_hessian=True)])


def optim_descent(rule: type[directions.Steepest], run: Run) -> Status:
    if not run.tol > 0:
        raise InputError("tol (optim's err) must be positive: it is also the step of the differences.")
    objective = run.objective
    objective.difference_step = run.tol

    def search(line: Line) -> Point:
        t, value = optim_step(line, run.tol)
        x = line.x(t)
        run.step_length = math.hypot(*(x - line.start.x))
        return Point(objective, x, value)

    if rule is directions.FletcherReeves:
        objective.gradient(run.point.x)  # the program's idle first gradient
    try:
        run.iterate(Descent(rule(), search, persist=False), [stop_rules.small_step])
    except Stop as stop:
        run.status = stop.status
    run.point.f = objective.value(run.point.x)
    return run.status


def optim_simplex(
    run: Run, *, evaluations: float = math.inf, target: float = -math.inf, regular: bool = True
) -> Status:
    def reached(run: Run) -> Status | None:
        if run.point.f <= target:
            return Status.TARGET
        return Status.MAXEVAL if run.objective.nfev >= evaluations else None

    run.maxiter = 5000 * run.dim if run.maxiter == math.inf else run.maxiter
    simplex = NelderMead(run, regular)
    run.operation = "initial"
    run.show()
    run.iterate(simplex, [reached, simplex.is_small])


def optim_pattern(run: Run, *, steps: Any = 0.01) -> Status:
    run.iterate(HookeJeeves(run, steps), [])


large_scale_descent = partial(descent, False, reset=False, golden_ratio=0.618, min_cosine=0.01, ftol=1e-8)


def large_scale_rprop(run: Run, *, max_step: float = 1000, min_step: float = 0, backtracking: bool = False) -> Status:
    run.iterate(Rprop(run.dim, 0.1, max_step, min_step, backtracking), [stop_rules.small_gradient(run.tol)])


def _gklsgui(name: str, solve: Callable[..., Status], uses: str = "gradient", matrices: int = 2) -> Method:
    return Method(f"gklsgui-{name}", f"GklsGUI's {name}.", solve, uses, matrices, maxiter=200, is_legacy=True)


def _optim(name: str, title: str, solve: Callable[..., Status], matrices: int, tol: float, maxiter: float) -> Method:
    return Method(f"optim-{name}", f"optim's {title}.", solve, "values", matrices, tol, maxiter, is_legacy=True)


def _large_scale(name: str, solve: Callable[..., Status], matrices: int = 0) -> Method:
    summary = f"{name.upper()} of the RPROP comparison; tol bounds the gradient's squared norm."
    return Method(f"large-scale-{name}", summary, solve, matrices=matrices, tol=1e-4, maxiter=10**6, is_legacy=True)


METHODS = [
    _gklsgui("SteepestDescent", gklsgui_steepest, matrices=0),
    _gklsgui("NewtonDamped", partial(gklsgui_descent, partial(directions.Newton, strict=True), 0), "Hessian", 4),
    _gklsgui("LevMarq", partial(gklsgui_descent, partial(directions.LevenbergMarquardt, coarse=True), 0), "Hessian", 5),
    _gklsgui("DFP", partial(gklsgui_descent, partial(directions.DFP, any_curvature=True), 3)),
    _gklsgui("DFPScaling", partial(gklsgui_descent, partial(directions.SelfScalingDFP, any_curvature=True), 3)),
    _gklsgui("TrustRegionCauchy", partial(gklsgui_trust_region, False), "Hessian", 3),
    _gklsgui("TrustRegionDogleg", partial(gklsgui_trust_region, True), "Hessian", 5),
    _gklsgui("FMinGrad", partial(platform_quasi_newton, True), matrices=6),
    _gklsgui("FMinValue", partial(platform_quasi_newton, False), "values", 6),
    _optim("sd", "steepest descent", partial(optim_descent, directions.Steepest), 0, 1e-5, 500),
    _optim("gc", "conjugate gradients", partial(optim_descent, directions.FletcherReeves), 0, 1e-3, 500),
    _optim("nr", "Newton method", partial(optim_descent, directions.IndefiniteNewton), 5, 1e-3, 500),
    _optim("nm", "Nelder-Mead", optim_simplex, 4, 1e-3, np.inf),
    _optim("hj", "Hooke-Jeeves", optim_pattern, 0, 1e-3, 1000),
    _large_scale("sd", partial(large_scale_descent, directions.Steepest)),
    _large_scale("fr", partial(large_scale_descent, directions.FletcherReeves)),
    _large_scale("pr", partial(large_scale_descent, directions.PolakRibiere)),
    _large_scale("dfp", partial(large_scale_descent, directions.DFP), 1),
    _large_scale("bfgs", partial(large_scale_descent, directions.BFGS), 1),
    _large_scale("rprop", large_scale_rprop),
]
