"""The method of Davidon, Fletcher and Powell builds up the inverse Hessian from changes in the gradient.

It is the first quasi-Newton method, and suits teaching. It needs a more accurate line search than BFGS does.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import DFP
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="dfp",
        summary="Quasi-Newton; needs an accurate line search.",
        citation=citations.DFP,
        solve=partial(descend, rule=DFP),
        options=line_search_options(),
        matrices=2,
    )
]
