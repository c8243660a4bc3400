"""This method adds a multiple of the identity to the Hessian until it is positive definite, and takes Newton's step.

It suits a problem with a cheap Hessian that may be indefinite. It is for any function, not only for least squares.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import LevenbergMarquardt
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="levenberg-marquardt",
        summary="Newton steps from a Hessian shifted until it is positive definite.",
        citation=citations.MARQUARDT,
        solve=partial(descend, rule=LevenbergMarquardt),
        options=line_search_options(sigma=0.9),
        aliases=("lm",),
        uses="Hessian",
        matrices=5,
    )
]
