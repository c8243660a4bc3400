"""DIRECT samples the centre of every box, and trisects each box that some Lipschitz constant makes the best.

It needs only values, and suits functions of a few variables. It is the usual first opponent on GKLS.
"""

from gkls2py.methods import citations
from gkls2py.methods.partition.centres import Centres
from gkls2py.methods.partition.declaration import partition_method

METHODS = [
    partition_method(
        Centres,
        name="jones-direct",
        summary="DIRECT: trisects the most promising boxes around their centres.",
        citation=citations.DIRECT,
    )
]
