"""DIRECT-l is DIRECT with a box's size taken as its longest side.

Fewer sizes mean fewer large boxes cut in a round, so it suits functions with few local minima.
"""

import numpy as np

from gkls2py.methods import citations
from gkls2py.methods.partition.centres import Centres
from gkls2py.methods.partition.declaration import partition_method
from gkls2py.support.arrays import Array


class ByLongestSide(Centres):
    """Here a box changes its level only once all of its sides have been cut."""

    @property
    def cuts_per_level(self) -> int:
        return self.dim

    def level_sizes(self, depth: int) -> Array:
        return np.array([3.0**-level for level in range(depth)])


METHODS = [
    partition_method(
        ByLongestSide,
        name="gablonsky-direct",
        summary="DIRECT-l: DIRECT, biased towards the best point so far.",
        citation=citations.DIRECT_L,
    )
]
