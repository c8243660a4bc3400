"""Steepest descent searches along the negative gradient.

It is the baseline for teaching. In a narrow valley it zigzags, and can need tens of thousands of iterations.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import Steepest
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="steepest-descent",
        summary="Down the gradient; slow in narrow valleys.",
        citation=citations.STEEPEST_DESCENT,
        solve=partial(descend, rule=Steepest),
        options=line_search_options(),
        aliases=("sd",),
    )
]
