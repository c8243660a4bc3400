"""A round cuts the boxes that could hold the lowest value under some Lipschitz constant. They form a convex hull."""

import math
from typing import Any

from gkls2py.gkls.compile import inlined, point_kernel
from gkls2py.methods.partition.levels import best_box
from gkls2py.methods.partition.store import NONE, Store
from gkls2py.support.arrays import Array


@inlined
def _lies_above(sizes: Array, larger: Any, middle: Any, size: float, height: float) -> bool:
    """Say whether `middle` is strictly above the line from (size, height) to `larger`."""
    middle_rise = (middle["height"] - height) * (sizes[larger["level"]] - size)
    larger_rise = (larger["height"] - height) * (sizes[middle["level"]] - size)
    return middle_rise > larger_rise


@inlined
def _lower_hull(store: Store, top: int) -> int:
    """Write the boxes of the lower convex hull into `choices`, and return their number.

    The hull is that of the points (size, height). It runs from the largest box to the one of least height.
    """
    totals = store.totals[0]
    hull = store.choices
    # A box without a finite value is rated as the worst, so it is still cut in the end.
    stand_in = totals["greatest"] if totals["least"] < math.inf else 0.0
    count = 0
    for level in range(totals["lowest_level"], min(top, totals["highest_level"], len(store.roots) - 1) + 1):
        box = best_box(store, level)
        if box == NONE:
            continue
        height = store.boxes[box]["height"]
        if height == math.inf:
            height = stand_in
        if count and height >= hull[count - 1]["height"]:
            continue
        while count >= 2 and _lies_above(store.sizes, hull[count - 2], hull[count - 1], store.sizes[level], height):
            count -= 1
        hull[count]["box"] = box
        hull[count]["level"] = level
        hull[count]["height"] = height
        count += 1
    return count


@point_kernel
def choose(store: Store, top: int, eps: float, least_gain: float) -> int:
    """Choose the boxes to cut among the levels up to `top`, and return their number. The largest comes first."""
    totals = store.totals[0]
    hull = store.choices
    count = _lower_hull(store, top)
    goal = totals["least"] - max(eps * abs(totals["least"]), least_gain)
    kept = 1
    for i in range(1, count):
        size = store.sizes[hull[i]["level"]]
        larger_size = store.sizes[hull[i - 1]["level"]]
        # This is the largest Lipschitz constant that still makes this box the most promising. The box is cut only if
        # its lower bound then beats the best value by the share eps.
        slope = (hull[i - 1]["height"] - hull[i]["height"]) / (larger_size - size)
        if hull[i]["height"] - slope * size <= goal:
            hull[kept]["box"] = hull[i]["box"]
            kept += 1
    totals["chosen"] = kept
    return kept
