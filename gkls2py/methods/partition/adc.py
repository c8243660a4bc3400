"""ADC, for adaptive diagonal curves, samples two opposite corners of every box, in local and global phases.

It needs only values. Boxes share their corners, so it gains on DIRECT as functions get harder.
"""

import math

from gkls2py.gkls.compile import inlined, point_kernel
from gkls2py.methods import citations
from gkls2py.methods.partition.core import Rounds
from gkls2py.methods.partition.declaration import partition_method
from gkls2py.methods.partition.diagonals import Diagonals, add_diagonal, moved_corner
from gkls2py.methods.partition.levels import Summary, mark_chosen_as_cut, summary
from gkls2py.methods.partition.samples import take_values
from gkls2py.methods.partition.store import Store
from gkls2py.support.arrays import Array


@point_kernel
def propose(store: Store) -> int:
    """Add the two new corners of each chosen box, unless a neighbour has them, and return the number of samples."""
    for i in range(store.totals[0]["chosen"] - 1, -1, -1):  # The smallest box comes first.
        choice = store.choices[i]
        box = choice["box"]
        choice["first"] = moved_corner(store, box, store.boxes[box]["a"], 2)
        choice["second"] = moved_corner(store, box, store.boxes[box]["b"], -2)
    return store.totals[0]["samples"]


@inlined
def _add_box(store: Store, parent: int, cuts: int, a: int, b: int) -> int:
    """Add a box, rated by the mean of its two corners. A box with only one finite corner is rated by that one."""
    at_a, at_b = store.samples[a]["value"], store.samples[b]["value"]
    height = at_a / 2 + at_b / 2 if max(at_a, at_b) < math.inf else min(at_a, at_b)
    return add_diagonal(store, parent, cuts, height, a, b)


@point_kernel
def split(store: Store, values: Array, gradients: Array) -> Summary:
    """Take the new values, and replace each chosen box by its three parts."""
    take_values(store, values)
    if store.totals[0]["boxes"] == 0:
        _add_box(store, 0, 0, 0, 1)
    for i in range(store.totals[0]["chosen"] - 1, -1, -1):
        box = store.choices[i]["box"]
        u = store.choices[i]["first"]
        v = store.choices[i]["second"]
        cuts = store.boxes[box]["cuts"]
        middle = _add_box(store, box, cuts + 1, u, v)
        store.shapes[middle, cuts % store.grid.shape[1]] *= -1
        _add_box(store, box, cuts + 1, store.boxes[box]["a"], v)
        _add_box(store, box, cuts + 1, u, store.boxes[box]["b"])
    mark_chosen_as_cut(store)
    store.totals[0]["best_level"] = store.samples[store.totals[0]["best"]]["highest_level"]
    return summary(store)


class Adc(Diagonals):
    """This is one run of ADC, which stays in its local phase for as long as that improves the best value by 1%."""

    least_gain = 1e-8  # Without this it would refine a minimum of value 0 for ever, and never leave its local phase.
    kernels = propose, split

    def rounds(self) -> Rounds:
        yield from self.start(0, self.extent, shape=1)
        while True:
            earlier = self.least
            yield from self._local_phase(earlier)
            if not self.has_gained_on(earlier):
                yield from self._global_phase(self.least)

    def _local_phase(self, earlier: float) -> Rounds:
        """Cut boxes of all sizes down to the best point's, to refine the best basin.

        This ends when the best value has improved by 1%, or the best point is a corner of one of the smallest boxes.
        """
        while True:
            level = self.best_level
            for _ in range(self.dim):
                yield from self.round(max(level - 1, self.lowest_level))
            yield from self.round(max(level, self.lowest_level))
            lowest, highest = self.lowest_level, self.highest_level
            if self.has_gained_on(earlier) or (self.best_level == highest and lowest < highest):
                return

    def _global_phase(self, earlier: float) -> Rounds:
        """Cut mostly large boxes, to find new basins. This ends as soon as the best value has improved by 1%."""
        while True:
            level = self.best_level
            # As in the paper, so many rounds keep to the larger half of the levels, and then one takes them all.
            for _ in range(2 ** (self.dim + 1)):
                lowest = self.lowest_level
                level = max(level, lowest)
                yield from self.round(math.ceil((lowest + level) / 2))
                if self.has_gained_on(earlier):
                    return
            yield from self.round(max(level, self.lowest_level))
            if self.has_gained_on(earlier):
                return


METHODS = [
    partition_method(
        Adc,
        name="adc",
        summary="Adaptive diagonal curves: boxes that share their corners, in local and global phases.",
        citation=citations.ADC,
    )
]
