"""The damped Newton method searches along Newton's step, or down the gradient where the Hessian is indefinite.

It suits a problem with a cheap Hessian that is convex near the start.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import Newton
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="damped-newton",
        summary="Newton steps with a line search; down the gradient where the Hessian is indefinite.",
        citation=f"{citations.NOCEDAL_WRIGHT}, chapter 3",
        solve=partial(descend, rule=Newton),
        options=line_search_options(sigma=0.9),
        aliases=("newton",),
        uses="Hessian",
        matrices=4,
    )
]
