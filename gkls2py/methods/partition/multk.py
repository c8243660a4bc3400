"""MultK takes the value and the gradient at one corner of every box, and bounds the function from below with them.

It suits smooth functions whose gradient is cheap, and then needs the fewest points of the methods here.
"""

import math

from gkls2py.gkls.compile import inlined, point_kernel
from gkls2py.methods import citations
from gkls2py.methods.partition.core import Rounds, entry
from gkls2py.methods.partition.declaration import partition_method
from gkls2py.methods.partition.diagonals import Diagonals, add_diagonal, moved_corner
from gkls2py.methods.partition.levels import Summary, mark_chosen_as_cut, summary
from gkls2py.methods.partition.samples import take_values
from gkls2py.methods.partition.store import AXIS, HIGH, LOW, NONE, Store
from gkls2py.support.arrays import Array


@point_kernel
def propose(store: Store) -> int:
    """Add the one new corner of each chosen box, unless a neighbour has it, and return the number of samples."""
    for i in range(store.totals[0]["chosen"] - 1, -1, -1):  # The smallest box comes first.
        box = store.choices[i]["box"]
        store.choices[i]["first"] = moved_corner(store, box, store.boxes[box]["a"], 2)
    return store.totals[0]["samples"]


@inlined
def _largest_drop(store: Store, a: int, like: int, cuts: int, turned_axis: int) -> float:
    """Return the most that the tangent plane at corner a falls within a box.

    The box extends from a in the same directions as box `like`, except along `turned_axis`.

    A derivative that is not finite counts as 0.
    """
    depth, next_axis = divmod(cuts, store.grid.shape[1])
    side = 2.0 / 3**depth  # This is in half sides of the whole box, as the stored gradients are.
    drop = 0.0
    for j in range(store.grid.shape[1]):
        direction = -store.shapes[like, j] if j == turned_axis else store.shapes[like, j]
        change = store.scaled_gradients[a, j] * direction * (side / 3 if j < next_axis else side)
        if -math.inf < change < 0:
            drop -= change
    return drop


@inlined
def _add_box(store: Store, parent: int, cuts: int, a: int, turned_axis: int) -> None:
    height = store.samples[a]["value"] - _largest_drop(store, a, parent, cuts, turned_axis)
    box = add_diagonal(store, parent, cuts, height, a, NONE)
    if turned_axis != NONE:
        store.shapes[box, turned_axis] *= -1


@inlined
def _take_gradients(store: Store, gradients: Array) -> None:
    first = store.totals[0]["samples"] - len(gradients)
    for j in range(gradients.shape[1]):
        axis = int(store.frame[AXIS, j])
        if axis != NONE:
            for i in range(len(gradients)):
                store.scaled_gradients[first + i, axis] = gradients[i, j] * (
                    store.frame[HIGH, j] / 2 - store.frame[LOW, j] / 2
                )


@inlined
def _record_box(store: Store) -> int:
    """Return the record box, which is the paper's name for the box that is refined around the best point.

    Of the boxes whose corner a is that point, it is the lowest. Among equals it is the smallest, and then the oldest.
    """
    boxes = store.boxes
    # The newest is never cut, because a cut gives its corner a newer box.
    record = newer = store.samples[store.totals[0]["best"]]["newest_box"]
    box = boxes[newer]["next_at_corner"]
    while box != NONE:
        if boxes[box]["cuts"] == NONE:
            boxes[newer]["next_at_corner"] = boxes[box]["next_at_corner"]
        else:
            if (boxes[box]["height"], -boxes[box]["cuts"]) <= (boxes[record]["height"], -boxes[record]["cuts"]):
                record = box
            newer = box
        box = boxes[box]["next_at_corner"]
    return record


@point_kernel
def split(store: Store, values: Array, gradients: Array) -> Summary:
    """Take the new values and gradients, and replace each chosen box by its three parts."""
    take_values(store, values)
    _take_gradients(store, gradients)
    if store.totals[0]["boxes"] == 0:
        _add_box(store, 0, 0, 0, NONE)
    for i in range(store.totals[0]["chosen"] - 1, -1, -1):
        box, u = store.choices[i]["box"], store.choices[i]["first"]
        cuts = store.boxes[box]["cuts"]
        _add_box(store, box, cuts + 1, u, cuts % store.grid.shape[1])
        _add_box(store, box, cuts + 1, store.boxes[box]["a"], NONE)
        _add_box(store, box, cuts + 1, u, NONE)
    mark_chosen_as_cut(store)
    store.totals[0]["best_level"] = store.boxes[_record_box(store)]["cuts"]
    return summary(store)


@point_kernel
def choose_record(store: Store) -> bool:
    """Choose the record box, and say whether a cut of it can be made and promises a lower value."""
    record = _record_box(store)
    store.choices[0]["box"] = record
    store.totals[0]["chosen"] = 1
    level = store.boxes[record]["cuts"]
    return level < len(store.roots) and _largest_drop(store, store.totals[0]["best"], record, level, NONE) > 0


class MultK(Diagonals):
    """This is one run of MultK, which alternates between exploring the whole box and improving the best point."""

    uses_gradient = True
    kernels = propose, split

    def level_sizes(self, depth: int) -> Array:
        return self.squared_diagonals(depth, self.half_sides / self.half_sides.max())

    def rounds(self) -> Rounds:
        yield from self.start(0, shape=1)
        while True:
            yield from self._explore()
            yield from self._improve()

    def _explore(self) -> Rounds:
        """Cut mostly large boxes, until the best value improves by 1% or the record box is not among the smallest."""
        while True:
            earlier = self.least
            for _ in range(self.dim):
                yield from self.round(math.ceil((self.lowest_level + self.best_level) / 2))
                if self.has_gained_on(earlier):
                    return
            yield from self.round(self.best_level)
            if self.best_level < self.highest_level:
                return

    def _improve(self) -> Rounds:
        """Cut the record box up to once for each variable, while its gradient promises a lower value."""
        for _ in range(self.dim):
            if not entry(choose_record)(self.store):
                return
            yield from self.cut(1)


METHODS = [
    partition_method(
        MultK,
        name="multk",
        summary="MultK: a diagonal method that bounds the function from below with its gradient.",
        citation=citations.MULTK,
    )
]
