"""The boxes of each level form a pairing heap, with the least height and, among equals, the oldest on top.

The heap's links lie in the boxes themselves, so a level needs no memory of its own.
"""

from typing import Any

from gkls2py.gkls.compile import inlined
from gkls2py.methods.partition.store import NONE, Store

# This is the least value, the lowest, highest and best level, and the number of boxes.
Summary = tuple[float, int, int, int, int]


@inlined
def _join(boxes: Any, one: int, other: int) -> int:
    """Return two heaps joined into one. `one` may be empty."""
    if one == NONE:
        return other
    if (boxes[other]["height"], other) < (boxes[one]["height"], one):
        one, other = other, one
    boxes[other]["sibling"] = boxes[one]["child"]
    boxes[one]["child"] = other
    return one


@inlined
def _without_top(boxes: Any, top: int) -> int:
    """Join the children in pairs, and then the pairs from the last to the first."""
    pairs = NONE
    child = boxes[top]["child"]
    while child != NONE:
        partner = boxes[child]["sibling"]
        following = NONE if partner == NONE else boxes[partner]["sibling"]
        pair = _join(boxes, partner, child)
        boxes[pair]["sibling"] = pairs
        pairs = pair
        child = following
    root = NONE
    while pairs != NONE:
        following = boxes[pairs]["sibling"]
        root = _join(boxes, root, pairs)
        pairs = following
    return root


@inlined
def best_box(store: Store, level: int) -> int:
    """Return the best box of a level, or NONE. A box that was cut stays in its heap until it comes to the top here."""
    while store.roots[level] != NONE and store.boxes[store.roots[level]]["cuts"] == NONE:
        store.roots[level] = _without_top(store.boxes, store.roots[level])
    return store.roots[level]


@inlined
def add_box(store: Store, parent: int, cuts: int, level: int, height: float, a: int, b: int) -> int:
    """Add a box with its parent's shape. One that is too small for the grid joins no heap, and so is never cut."""
    totals = store.totals[0]
    number = totals["boxes"]
    totals["boxes"] += 1
    totals["highest_level"] = max(totals["highest_level"], level)
    box = store.boxes[number]
    box["height"] = height
    box["child"] = NONE
    box["a"] = a
    box["b"] = b
    box["cuts"] = cuts
    for j in range(store.shapes.shape[1]):
        store.shapes[number, j] = store.shapes[parent, j]
    if level < len(store.roots):
        store.roots[level] = _join(store.boxes, store.roots[level], number)
    return number


@inlined
def mark_chosen_as_cut(store: Store) -> None:
    for i in range(store.totals[0]["chosen"]):
        store.boxes[store.choices[i]["box"]]["cuts"] = NONE


@inlined
def summary(store: Store) -> Summary:
    """Return what Python needs to plan the next round."""
    totals = store.totals[0]
    while totals["lowest_level"] < len(store.roots) and best_box(store, totals["lowest_level"]) == NONE:
        totals["lowest_level"] += 1
    return totals["least"], totals["lowest_level"], totals["highest_level"], totals["best_level"], totals["boxes"]
