"""This module makes a method of a direction rule, with the step rule and the restarts that its options ask for."""

import math
from dataclasses import replace
from typing import Any

from gkls2py.methods.components import stop_rules
from gkls2py.methods.components.descent import Descent
from gkls2py.methods.components.directions import Steepest
from gkls2py.methods.components.line import StepRule, armijo
from gkls2py.methods.components.slope_search import SlopeSearch
from gkls2py.methods.driver import Run, StopRule
from gkls2py.methods.options import Option
from gkls2py.methods.status import Status

_OPTIONS = (
    Option(
        "line_search",
        "cubic",
        "How a step's length is found: by cubic or quadratic interpolation, golden section, or Armijo's rule.",
        kind=str,
        choices=("cubic", "quadratic", "golden", "armijo"),
        aliases={"golden-section": "golden"},
    ),
    Option(
        "restart",
        0,
        "It steps down the gradient once in this many iterations; 0 is never, and n is the number of variables.",
        kind=int,
        low=0,
        choices=("n",),
    ),
    Option("reset", True, "Whether a restart also makes a quasi-Newton method forget its matrix.", kind=bool),
    Option("scaling", False, "Whether each restart scales the variables by the Hessian's diagonal.", kind=bool),
    Option(
        "sigma",
        0.1,
        "A line search ends once the slope has fallen to this share of its first value.",
        kind=float,
        low=0,
        high=1,
        strict=True,
    ),
    Option("growth", 2.0, "The factor by which a line search lengthens a step that is too short.", kind=float, low=1),
    Option("max_trials", 100, "The most points that one line search tries.", kind=int, low=1, high=100_000),
    Option(
        "golden_ratio",
        (math.sqrt(5) - 1) / 2,
        "The share of its interval that golden section keeps at each step.",
        kind=float,
        low=0.5,
        high=0.9999,
        strict=True,
    ),
    Option(
        "min_cosine",
        0.0,
        "A direction is refused unless its cosine with the steepest one is above this.",
        kind=float,
        low=0,
    ),
    Option("ftol", None, "The run also ends once an iteration gains no more than this.", kind=float, low=0),
)


def line_search_options(**defaults: Any) -> tuple[Option, ...]:
    """Return the options that all line-search methods share, with these defaults in place of the usual ones."""
    return tuple(replace(option, default=defaults.get(option.name, option.default)) for option in _OPTIONS)


def descend(
    run: Run,
    *,
    rule: type[Steepest],
    safeguarded: bool = True,
    line_search: str,
    restart: int | str,
    reset: bool,
    scaling: bool,
    sigma: float,
    growth: float,
    max_trials: int,
    golden_ratio: float,
    min_cosine: float,
    ftol: float | None,
) -> Status:
    """Run a line-search method.

    With `safeguarded` off, this is the loop of the RPROP comparison, whose tol bounds the gradient's squared norm.
    """
    search: StepRule = armijo
    if line_search != "armijo":
        search = SlopeSearch(line_search, sigma, growth, max_trials, golden_ratio, safeguarded)
    direction = rule(scaling)
    direction.reset = reset
    rules: list[StopRule]
    if safeguarded:
        rules = [*stop_rules.default_rules(run), stop_rules.no_progress()]
    else:
        rules = [stop_rules.finite_start, stop_rules.small_gradient(run.tol), stop_rules.unbounded]
    if ftol is not None:
        rules.append(stop_rules.small_decrease(ftol))
    period = run.dim if restart == "n" else int(restart)
    run.iterate(Descent(direction, search, period, min_cosine=min_cosine, idle=not safeguarded), rules)
