"""BIRECT holds two points on a diagonal of every box, and halves the most promising boxes.

It needs only values, and often fewer of them than DIRECT.
"""

from typing import Any

import numpy as np

from gkls2py.gkls.compile import inlined, point_kernel
from gkls2py.methods import citations
from gkls2py.methods.partition.core import Partition, Rounds
from gkls2py.methods.partition.declaration import partition_method
from gkls2py.methods.partition.levels import Summary, add_box, mark_chosen_as_cut, summary
from gkls2py.methods.partition.samples import add_candidate, take_values, write_candidate
from gkls2py.methods.partition.store import Store
from gkls2py.support.arrays import Array


@inlined
def _lower_and_upper(store: Store, box: int) -> tuple[int, int]:
    """Return a box's two samples, in their order along the side that is cut."""
    a, b = store.boxes[box]["a"], store.boxes[box]["b"]
    axis = store.boxes[box]["cuts"] % store.grid.shape[1]
    return (a, b) if store.grid[a, axis] < store.grid[b, axis] else (b, a)


@point_kernel
def propose(store: Store) -> int:
    """Add a sample for each half of each chosen box, and return the number of samples.

    A half keeps the old sample that lies in it, and gets the other one shifted by half the side. Both then lie at
    thirds of its diagonal.
    """
    for i in range(store.totals[0]["chosen"] - 1, -1, -1):  # The smallest box comes first.
        choice = store.choices[i]
        depth, axis = divmod(store.boxes[choice["box"]]["cuts"], store.grid.shape[1])
        half = store.totals[0]["extent"] >> (depth + 1)
        lower, upper = _lower_and_upper(store, choice["box"])
        write_candidate(store, upper, axis, -half)
        choice["first"] = add_candidate(store)
        write_candidate(store, lower, axis, half)
        choice["second"] = add_candidate(store)
    return store.totals[0]["samples"]


@inlined
def _add_box(store: Store, cuts: int, a: int, b: int) -> None:
    add_box(store, 0, cuts, cuts, min(store.samples[a]["value"], store.samples[b]["value"]), a, b)


@point_kernel
def split(store: Store, values: Array, gradients: Array) -> Summary:
    """Take the new values, and replace each chosen box by its halves. A box is rated by the lower of its samples."""
    take_values(store, values)
    if store.totals[0]["boxes"] == 0:
        _add_box(store, 0, 0, 1)
    for i in range(store.totals[0]["chosen"] - 1, -1, -1):
        choice = store.choices[i]
        cuts = store.boxes[choice["box"]]["cuts"] + 1
        lower, upper = _lower_and_upper(store, choice["box"])
        _add_box(store, cuts, lower, choice["first"])
        _add_box(store, cuts, upper, choice["second"])
    mark_chosen_as_cut(store)
    return summary(store)


class Birect(Partition):
    """This is one run of BIRECT. Its grid has a factor 3, so that the thirds of every diagonal are whole numbers."""

    parts = 2
    most_depth = 50
    extent = 3 * 2**most_depth
    kernels = propose, split

    def rounds(self) -> Rounds:
        yield from self.start(self.extent // 3, 2 * self.extent // 3)
        while True:
            yield from self.round()

    def corners(self, boxes: Any, shapes: Any) -> tuple[Array, Array]:
        a, b = self.store.grid[boxes["a"]], self.store.grid[boxes["b"]]
        return np.subtract(2 * a, b), np.subtract(2 * b, a)


METHODS = [
    partition_method(
        Birect,
        name="birect",
        summary="BIRECT: halves the most promising boxes, each known by two points on a diagonal.",
        citation=citations.BIRECT,
    )
]
