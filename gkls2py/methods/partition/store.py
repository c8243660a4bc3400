"""These arrays hold a partition. Kernels fill them, and only Python makes them larger.

Coordinates are whole numbers on a grid over the unit cube, so that equal points and equal sizes compare equal.
Boxes and samples are numbered in the order in which they were made.
"""

from typing import Any, NamedTuple

import numpy as np

from gkls2py.support.arrays import Array

NONE = -1  # This stands in for the number of a box or a sample where there is none.
FIRST_CAPACITY = 1024
LOW, HIGH, AXIS = range(3)  # These are the frame's rows. AXIS is a variable's column in the grid, or NONE if fixed.

TOTALS = np.dtype(
    [
        ("samples", np.int64),
        ("boxes", np.int64),
        ("chosen", np.int64),  # The current round cuts this many boxes.
        ("best", np.int64),  # This is the first sample with the least value.
        ("lowest_level", np.int64),  # Only the boxes that can still be cut count here.
        ("highest_level", np.int64),
        ("best_level", np.int64),  # The diagonal methods take a box of this level for the best point's.
        ("least", np.float64),
        ("greatest", np.float64),  # Only finite values count here.
        ("extent", np.int64),  # This and the next are constants of the rule.
        ("cuts_per_level", np.int64),
    ]
)
BOX = np.dtype(
    [
        ("height", np.float64),  # This is the papers' F, by which boxes of one size are compared.
        ("child", np.int32),  # This and `sibling` give its place in the heap of its level.
        ("sibling", np.int32),
        ("a", np.int32),  # This and `b` are the samples that it holds.
        ("b", np.int32),
        ("cuts", np.int32),  # So many cuts made it. It is NONE once the box itself is cut.
        ("next_at_corner", np.int32),  # This is the next older box with the same `a`.
    ]
)
SAMPLE = np.dtype(
    [
        ("value", np.float64),  # It is infinite where the function has no finite value.
        ("newest_box", np.int32),  # This is the newest box that has it as `a`.
        ("highest_level", np.int32),  # This is the level of the smallest box that has it as `a` or `b`.
    ]
)
CHOICE = np.dtype(
    [
        ("box", np.int32),
        ("first", np.int32),  # This and `second` are the new samples of its cut.
        ("second", np.int32),
        ("level", np.int32),
        ("height", np.float64),
    ]
)


class Store(NamedTuple):
    """A store holds all arrays of a partition, so that a kernel takes them as one argument.

    Attributes:
        totals: one record.
        frame: a column for each of the problem's variables, with the rows LOW, HIGH and AXIS.
        shapes: a row for each box, whose meaning is the cutting rule's own.
        grid: a row of coordinates for each sample.
        scaled_gradients: a row for each sample, with its gradient times half the box's sides, if the method uses it.
        slots: a hash table of the samples.
        roots: the best box of each level.
        sizes: the d of each level.
        choices: the boxes of the round in hand.
    """

    totals: Any
    frame: Array
    boxes: Any
    shapes: Any
    samples: Any
    grid: Any
    scaled_gradients: Array
    slots: Any
    roots: Any
    sizes: Array
    choices: Any


def new_store(box: Array, sizes: Array, uses_gradient: bool) -> Store:
    """Return an empty store for this box, with a level for each of the sizes."""
    is_free = box[:, 0] < box[:, 1]
    dim = int(is_free.sum())
    totals = np.zeros(1, TOTALS)
    totals["least"] = np.inf
    totals["greatest"] = -np.inf
    return Store(
        totals=totals,
        frame=np.array([*box.T, np.where(is_free, is_free.cumsum() - 1, NONE)]),
        boxes=np.empty(FIRST_CAPACITY, BOX),
        shapes=np.empty((FIRST_CAPACITY, dim), np.int8),
        samples=np.empty(FIRST_CAPACITY, SAMPLE),
        grid=np.empty((FIRST_CAPACITY, dim), np.int64),
        scaled_gradients=np.empty((FIRST_CAPACITY, dim if uses_gradient else 0)),
        slots=np.full(2 * FIRST_CAPACITY, NONE, np.int32),
        roots=np.full(len(sizes), NONE, np.int32),
        sizes=sizes,
        choices=np.empty(len(sizes), CHOICE),
    )


def enlarged(store: Store, names: tuple[str, ...], needed: int) -> Store:
    """Return the store with room for at least `needed` rows in these arrays. Their length stays a power of two."""
    length = 1 << needed.bit_length()
    larger = {}
    for name in names:
        old = getattr(store, name)
        larger[name] = np.empty((length, *old.shape[1:]), old.dtype)
        larger[name][: len(old)].view(np.uint8)[...] = old.view(np.uint8)  # Bytes are much faster to copy than records.
    return store._replace(**larger)
