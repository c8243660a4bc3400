"""Self-scaling DFP multiplies its matrix by the curvature just met before each update.

It suits problems on which the identity is a poor first guess of the inverse Hessian.
"""

from functools import partial

from gkls2py.methods import citations
from gkls2py.methods.components.directions import SelfScalingDFP
from gkls2py.methods.components.line_search_method import descend, line_search_options
from gkls2py.methods.contract import Method

METHODS = [
    Method(
        name="self-scaling-dfp",
        summary="DFP that rescales its matrix at each step.",
        citation=citations.SELF_SCALING,
        solve=partial(descend, rule=SelfScalingDFP),
        options=line_search_options(),
        matrices=2,
    )
]
