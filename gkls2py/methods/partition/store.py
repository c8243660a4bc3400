"""The arrays that hold a partition. Kernels fill them, and only Python makes them larger.

Coordinates are whole numbers on a grid over the unit cube, so that equal points and equal sizes compare equal.
Boxes and samples are numbered in the order in which they were made.
"""

from typing import Any, NamedTuple

import numpy as np

from gkls2py.support.arrays import Array

NONE = -1  # in place of a box's or a sample's number
FIRST_ROOM = 1024
LOW, HIGH, AXIS = range(3)  # AXIS is a variable's column in the grid, or NONE if it is fixed

TOTALS = np.dtype(
    [
        ("samples", np.int64),
        ("boxes", np.int64),
        ("chosen", np.int64),  # boxes that the round in hand cuts
        ("best", np.int64),  # the first sample with the least value
        ("lowest_level", np.int64),  # of the boxes that can still be cut
        ("highest_level", np.int64),
        ("best_level", np.int64),  # of the box that the diagonal methods take for the best point's
        ("least", np.float64),
        ("greatest", np.float64),  # of the finite values
        ("extent", np.int64),  # of the grid; this and the next do not change
        ("cuts_per_level", np.int64),
    ]
)
BOX = np.dtype(
    [
        ("height", np.float64),  # the F of the papers
        ("child", np.int32),  # with `sibling`, its place in the heap of its level
        ("sibling", np.int32),
        ("a", np.int32),  # the samples that it holds
        ("b", np.int32),
        ("cuts", np.int32),  # that made it; NONE once it is cut itself
        ("next_at_corner", np.int32),  # an older box with the same `a`
    ]
)
SAMPLE = np.dtype(
    [
        ("value", np.float64),  # infinite where the function has no finite one
        ("newest_box", np.int32),  # of those that have it as `a`
        ("highest_level", np.int32),  # of the boxes that have it as `a` or `b`
    ]
)
CHOICE = np.dtype(
    [
        ("box", np.int32),
        ("first", np.int32),  # the new samples of its cut
        ("second", np.int32),
        ("level", np.int32),
        ("height", np.float64),
    ]
)


class Store(NamedTuple):
    """
    Attributes:
        totals: one record.
        frame: a column for each of the problem's variables, with the rows LOW, HIGH and AXIS.
        shapes: a row for each box, whose meaning is the cutting rule's own.
        grid: a row of coordinates for each sample.
        slopes: a row for each sample: the gradient times half the box's sides, or no columns if it is not used.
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
    slopes: Array
    slots: Any
    roots: Any
    sizes: Array
    choices: Any


def new_store(box: Array, sizes: Array, with_slopes: bool) -> Store:
    is_free = box[:, 0] < box[:, 1]
    dim = int(is_free.sum())
    totals = np.zeros(1, TOTALS)
    totals["least"] = np.inf
    totals["greatest"] = -np.inf
    return Store(
        totals=totals,
        frame=np.array([*box.T, np.where(is_free, is_free.cumsum() - 1, NONE)]),
        boxes=np.empty(FIRST_ROOM, BOX),
        shapes=np.empty((FIRST_ROOM, dim), np.int8),
        samples=np.empty(FIRST_ROOM, SAMPLE),
        grid=np.empty((FIRST_ROOM, dim), np.int64),
        slopes=np.empty((FIRST_ROOM, dim if with_slopes else 0)),
        slots=np.full(2 * FIRST_ROOM, NONE, np.int32),
        roots=np.full(len(sizes), NONE, np.int32),
        sizes=sizes,
        choices=np.empty(len(sizes), CHOICE),
    )


def enlarged(store: Store, names: tuple[str, ...], needed: int) -> Store:
    """With room for at least `needed` rows in these arrays. Their length stays a power of two."""
    length = 1 << needed.bit_length()
    larger = {}
    for name in names:
        old = getattr(store, name)
        larger[name] = np.empty((length, *old.shape[1:]), old.dtype)
        larger[name][: len(old)].view(np.uint8)[...] = old.view(np.uint8)  # records are slow to copy field by field
    return store._replace(**larger)
