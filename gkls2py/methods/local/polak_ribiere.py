"""Polak and Ribière's conjugate gradients fall back towards the gradient by themselves when progress is poor.

The method holds no matrix, and is the first choice for a smooth problem in very many variables.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import PolakRibiere
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="polak-ribiere",
        summary="Conjugate gradients; the first choice for very many variables.",
        citation=citations.POLAK_RIBIERE,
        solve=partial(descend, rule=PolakRibiere),
        options=line_search_options(sigma=0.03),
        aliases=("pr",),
    )
]
