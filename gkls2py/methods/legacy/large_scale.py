"""These are the six methods of a thesis that compared RPROP with line-search methods on large problems."""

from dataclasses import replace
from functools import partial
from typing import Any

from gkls2py.methods import citations
from gkls2py.methods.components import directions, stop_rules
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.local import rprop
from gkls2py.methods.status import Status


def signs_only(run: Run, max_step: float, min_step: float, backtracking: bool) -> Status:
    step = rprop.Rprop(run.dim, rprop.FIRST_STEP.default, max_step, min_step, backtracking)
    run.iterate(step, [stop_rules.small_gradient(run.tol)])


def _preset(name: str, **declared: Any) -> Method:
    return Method(
        name=f"large-scale-{name}",
        summary=f"{name.upper()} of the RPROP comparison; tol bounds the gradient's squared norm.",
        citation=citations.RPROP_COMPARISON,
        tol=1e-4,
        squared_tol=True,
        maxiter=10**6,
        is_legacy=True,
        **declared,
    )


def _line_search_preset(name: str, rule: type[directions.Steepest], matrices: int = 0) -> Method:
    options = line_search_options(reset=False, golden_ratio=0.618, min_cosine=0.01, ftol=1e-8)
    return _preset(name, solve=partial(descend, rule=rule, safeguarded=False), options=options, matrices=matrices)


METHODS = [
    _line_search_preset("sd", directions.Steepest),
    _line_search_preset("fr", directions.FletcherReeves),
    _line_search_preset("pr", directions.PolakRibiere),
    _line_search_preset("dfp", directions.DFP, matrices=1),
    _line_search_preset("bfgs", directions.BFGS, matrices=1),
    _preset(
        "rprop", solve=signs_only, options=(replace(rprop.MAX_STEP, default=1000), rprop.MIN_STEP, rprop.BACKTRACKING)
    ),
]
