"""In the diagonal methods, a box is an ordered pair (a, b) of opposite corners, and neighbours share corners.

Along the side that is cut, u lies two thirds of the way from a to b, and v as far from b to a. The parts are (u, v),
(a, v) and (u, b). A box's shape is the direction from a to b on each axis, 1 or -1.
"""

from typing import Any

import numpy as np

from gkls2py.gkls.compile import inlined
from gkls2py.methods.partition.core import Partition
from gkls2py.methods.partition.levels import add_box
from gkls2py.methods.partition.samples import find_or_add_candidate, write_candidate
from gkls2py.methods.partition.store import NONE, Store
from gkls2py.support.arrays import Array


@inlined
def moved_corner(store: Store, box: int, corner: int, thirds: int) -> int:
    """Return the sample that lies so many thirds of the cut side from a corner, in the direction from a to b."""
    depth, axis = divmod(store.boxes[box]["cuts"], store.grid.shape[1])
    third = store.totals[0]["extent"] // 3 ** (depth + 1)
    write_candidate(store, corner, axis, thirds * store.shapes[box, axis] * third)
    return find_or_add_candidate(store)


@inlined
def add_diagonal(store: Store, parent: int, cuts: int, height: float, a: int, b: int) -> int:
    """Add the box with the corners a and b, and note it at both of them."""
    box = add_box(store, parent, cuts, cuts, height, a, b)
    store.boxes[box]["next_at_corner"] = store.samples[a]["newest_box"]
    store.samples[a]["newest_box"] = box
    for corner in (np.int64(a), np.int64(b)):
        if corner != NONE:
            store.samples[corner]["highest_level"] = max(store.samples[corner]["highest_level"], cuts)
    return box


class Diagonals(Partition):
    """This is the partition that ADC and MultK share. A corner is looked up before it is sampled."""

    # The grid then has 3^33 steps, which is the most that a float holds exactly.
    most_depth = 33
    extent = 3**most_depth
    revisits = True

    def corners(self, boxes: Any, shapes: Any) -> tuple[Array, Array]:
        # The axes are cut in turn, so this is how often each of them has been cut.
        depths = (boxes["cuts"][:, None].astype(np.int64) + np.arange(self.dim)[::-1]) // self.dim
        a = self.store.grid[boxes["a"]]
        return a, a + shapes * (self.extent // 3**depths)
