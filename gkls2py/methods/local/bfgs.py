"""BFGS builds up the inverse Hessian from changes in the gradient, and tolerates a rough line search.

It is the first choice for a smooth problem of up to a few thousand variables.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import SizedBFGS
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="bfgs",
        summary="Quasi-Newton; the first choice for smooth problems.",
        citation=citations.BFGS,
        solve=partial(descend, rule=SizedBFGS),
        options=line_search_options(sigma=0.9),
        matrices=2,
    )
]
