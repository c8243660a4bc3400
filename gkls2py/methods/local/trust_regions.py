"""A trust-region method minimizes a quadratic model within a radius that follows the model's accuracy.

The dogleg suits a problem with a cheap Hessian, even an indefinite one. The Cauchy step is for teaching.
"""

import math

import numpy as np

from gkls2py.methods import citations
from gkls2py.methods.components import stop_rules
from gkls2py.methods.components.trust_region import Dogleg, StepInRegion, TrustRegion, cauchy
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.options import Option
from gkls2py.methods.status import Status

OPTIONS = (
    Option("radius", 0.2, "The region's first radius.", kind=float, low=0, strict=True),
    Option("max_radius", math.inf, "The region's largest radius.", kind=float, low=0, strict=True, infinite=True),
)


def _finite_hessian(run: Run) -> Status | None:
    return None if np.isfinite(run.point.h).all() else Status.NOT_FINITE


def _solve(run: Run, propose: StepInRegion, radius: float, max_radius: float) -> Status:
    region = TrustRegion(propose, min(radius, max_radius), max_radius, safeguarded=True)
    run.iterate(region, [*stop_rules.default_rules(run), stop_rules.no_progress(), _finite_hessian])


METHODS = [
    Method(
        name="trust-cauchy",
        summary="Trust region along the gradient; slow.",
        citation=f"{citations.NOCEDAL_WRIGHT}, chapter 4",
        aliases=("cauchy",),
        solve=lambda run, **options: _solve(run, cauchy, **options),
        options=OPTIONS,
        uses="Hessian",
        matrices=3,
    ),
    Method(
        name="trust-dogleg",
        summary="Trust region towards the Newton step.",
        citation=citations.DOGLEG,
        aliases=("dogleg",),
        solve=lambda run, **options: _solve(run, Dogleg(coarse=False), **options),
        options=OPTIONS,
        uses="Hessian",
        matrices=5,
    ),
]
