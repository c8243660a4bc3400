"""The five methods of optim, a MATLAB teaching program that uses values only."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from gkls2py.errors import InputError
from gkls2py.methods import citations
from gkls2py.methods.components import directions, stop_rules
from gkls2py.methods.components.descent import Descent
from gkls2py.methods.components.line import Line, optim_step
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.local import hooke_jeeves, nelder_mead
from gkls2py.methods.objective import Point
from gkls2py.methods.options import Option
from gkls2py.methods.status import Status, Stop


def descent(run: Run, rule: type[directions.Steepest]) -> Status:
    """Run sd, gc or nr. All derivatives are central differences with the step tol, even where they are given."""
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
        objective.gradient(run.point.x)  # optim computes this gradient and never uses it, but it counts.
    try:
        run.iterate(Descent(rule(), search, persist=False), [stop_rules.small_step])
    except Stop as stop:
        run.status = stop.status
    run.point.f = objective.value(run.point.x)
    return run.status


def simplex_search(run: Run, evaluations: float, target: float, regular: bool) -> Status:
    """Run nm, whose limits on the values and the target are tested only between two steps."""

    def reached(run: Run) -> Status | None:
        if run.point.f <= target:
            return Status.TARGET
        return Status.MAXEVAL if run.objective.nfev >= evaluations else None

    run.maxiter = 5000 * run.dim if run.maxiter == math.inf else run.maxiter
    simplex = nelder_mead.NelderMead(run, regular)
    run.operation = "initial"
    run.show()
    run.iterate(simplex, [reached, simplex.is_small])


def pattern_search(run: Run, steps: Any) -> Status:
    run.iterate(hooke_jeeves.HookeJeeves(run, steps), [])


SIMPLEX_OPTIONS = (
    Option("evaluations", math.inf, "No step begins after this many values.", kind=float, low=0, infinite=True),
    Option("target", -math.inf, "The run ends once the value is this low.", kind=float, infinite=True),
    nelder_mead.REGULAR,
)


def _preset(name: str, title: str, *, tol: float = 1e-3, maxiter: float = 500, **declared: Any) -> Method:
    return Method(
        name=f"optim-{name}",
        summary=f"optim's {title}.",
        citation=citations.OPTIM,
        uses="values",
        tol=tol,
        maxiter=maxiter,
        is_legacy=True,
        in_octave=declared.pop("in_octave", f"[value, x, ~, details] = {name}(f, {{start}}, {{tol}});"),
        **declared,
    )


METHODS = [
    _preset("sd", "steepest descent", solve=partial(descent, rule=directions.Steepest), tol=1e-5),
    _preset("gc", "conjugate gradients", solve=partial(descent, rule=directions.FletcherReeves)),
    _preset("nr", "Newton method", solve=partial(descent, rule=directions.IndefiniteNewton), matrices=5),
    _preset(
        "nm",
        "Nelder-Mead",
        solve=simplex_search,
        options=SIMPLEX_OPTIONS,
        matrices=4,
        maxiter=math.inf,
        in_octave="[x, fmax, ~, ~, details] = "
        "nm(f, {start}, [], [], [{tol}, {evaluations}, -({target}), ~{regular}, 0]); value = -fmax;",
    ),
    _preset(
        "hj",
        "Hooke-Jeeves",
        solve=pattern_search,
        options=(replace(hooke_jeeves.STEPS, default=0.01),),
        maxiter=1000,
        in_octave="[value, x, ~, details] = hooke_jeeves(f, {start}, {tol}, {steps});",
    ),
]
