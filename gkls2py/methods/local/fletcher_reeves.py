"""Fletcher and Reeves's conjugate gradients add a share of the last direction to the negative gradient.

The method holds no matrix, so it suits many variables. It recovers from a poor direction only by a restart.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import FletcherReeves
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="fletcher-reeves",
        summary="Conjugate gradients, restarted every n steps.",
        citation=citations.FLETCHER_REEVES,
        solve=partial(descend, rule=FletcherReeves),
        options=line_search_options(restart="n", sigma=0.03),
        aliases=("fr",),
    )
]
