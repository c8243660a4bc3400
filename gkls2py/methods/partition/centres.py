"""In DIRECT's cut, a box is known by its centre, and is trisected along all of its longest sides.

A box's shape is the number of cuts along each axis.
"""

from functools import cached_property
from typing import Any

import numpy as np

from gkls2py.gkls.compile import inlined, point_kernel
from gkls2py.methods.partition.core import Partition, Rounds
from gkls2py.methods.partition.levels import Summary, add_box, mark_chosen_as_cut, summary
from gkls2py.methods.partition.samples import add_candidate, take_values, write_candidate
from gkls2py.methods.partition.store import NONE, Store
from gkls2py.support.arrays import Array


@point_kernel
def propose(store: Store) -> int:
    """Add two samples along every longest side of each chosen box, and return the number of samples."""
    dim = store.grid.shape[1]
    for i in range(store.totals[0]["chosen"]):  # The largest box comes first.
        box = store.choices[i]["box"]
        depth = store.boxes[box]["cuts"] // dim
        third = store.totals[0]["extent"] // 3 ** (depth + 1)
        store.choices[i]["first"] = store.totals[0]["samples"]
        for j in range(dim):
            if store.shapes[box, j] == depth:
                for step in (third, -third):
                    write_candidate(store, store.boxes[box]["a"], j, step)
                    add_candidate(store)
    return store.totals[0]["samples"]


@inlined
def _best_axis(store: Store, box: int, first: int, depth: int, middle: Array) -> tuple[int, int]:
    """Return the axis to cut next, and the first of its two samples.

    Of the longest sides that the middle part still has, it is the one with the lowest sample. That sample thus gets the
    largest box, and is soon cut again.
    """
    axis = NONE
    plus = NONE
    least = np.inf
    sample = first
    for j in range(len(middle)):
        if store.shapes[box, j] == depth:
            value = min(store.samples[sample]["value"], store.samples[sample + 1]["value"])
            if middle[j] == depth and (axis == NONE or value < least):
                axis = j
                plus = sample
                least = value
            sample += 2
    return axis, plus


@inlined
def _trisect(store: Store, box: int, first: int) -> None:
    """Cut a box along each of its longest sides in turn. Each cut leaves two outer boxes, and a smaller middle."""
    dim = store.grid.shape[1]
    cuts = store.boxes[box]["cuts"]
    centre = store.boxes[box]["a"]
    cuts_per_level = store.totals[0]["cuts_per_level"]
    depth = cuts // dim
    last_cut = (depth + 1) * dim
    middle = store.totals[0]["boxes"] + 2 * (last_cut - cuts)  # It is made last, but its shape is needed now.
    for j in range(dim):
        store.shapes[middle, j] = store.shapes[box, j]
    for cut in range(cuts + 1, last_cut + 1):
        axis, plus = _best_axis(store, box, first, depth, store.shapes[middle])
        store.shapes[middle, axis] += 1
        for sample in range(plus, plus + 2):
            add_box(store, middle, cut, cut // cuts_per_level, store.samples[sample]["value"], sample, NONE)
    add_box(store, middle, last_cut, last_cut // cuts_per_level, store.samples[centre]["value"], centre, NONE)


@point_kernel
def split(store: Store, values: Array, gradients: Array) -> Summary:
    """Take the new values, and cut each chosen box along all of its longest sides."""
    take_values(store, values)
    if store.totals[0]["boxes"] == 0:
        add_box(store, 0, 0, 0, store.samples[0]["value"], 0, NONE)
    for i in range(store.totals[0]["chosen"]):
        _trisect(store, store.choices[i]["box"], store.choices[i]["first"])
    mark_chosen_as_cut(store)
    return summary(store)


class Centres(Partition):
    """This is one run of DIRECT. Its grid has a factor 2, so that the centre of every box is a whole number."""

    most_depth = 32
    extent = 2 * 3**most_depth
    kernels = propose, split

    @cached_property
    def samples_per_cut(self) -> int:
        return 2 * self.dim

    def rounds(self) -> Rounds:
        yield from self.start(self.extent // 2)
        while True:
            yield from self.round()

    def corners(self, boxes: Any, shapes: Any) -> tuple[Array, Array]:
        centres = self.store.grid[boxes["a"]]
        halves = self.extent // 2 // 3 ** shapes.astype(np.int64)
        return centres - halves, centres + halves
