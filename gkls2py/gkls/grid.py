"""A grid divides the box into cells, and lists for each cell the balls that touch it.

The generator uses it to find neighbours and the evaluation to find a point's basin. It only narrows the
candidates, so results are the same bits with any grid or none.

A *frame* has the rows ORIGIN, SCALE and COUNT, with one column for each axis. *Cells* is one int32 array in which
the members of cell c stand at cells[cells[c] : cells[c + 1]]. Cells on the rim reach to infinity.
"""

import math

import numpy as np
from numpy.typing import NDArray

from gkls2py.gkls.compile import inlined, kernel
from gkls2py.gkls.parameters import MAX_GRID_DIM, Box
from gkls2py.support.arrays import Array

Indices = NDArray[np.int32]

ORIGIN, SCALE, COUNT = range(3)
FIRST, LAST, AT = range(3)  # A walk over a range of cells is an array with these rows.
SLACK = 1 + 1e-9  # This widens a ball beyond any rounding in the arithmetic of cells.


def worth_a_grid(dim: int, num_minima: int) -> bool:
    """Say whether a grid is faster than a look at every minimum. The limit was found by timing both."""
    return dim <= MAX_GRID_DIM and num_minima > 16 + 8 * dim


def new_frame(bounds: Box, num_cells: int) -> Array:
    """Return a frame of about `num_cells` cells, which are as near to cubes as the box allows."""
    sides = [hi - lo for lo, hi in bounds]
    axes = sorted(range(len(sides)), key=sides.__getitem__)
    frame = np.empty((3, len(sides)))
    left = float(num_cells)
    for done, j in enumerate(axes):
        rest = [sides[k] / sides[j] for k in axes[done:]]
        count = max(1, round((left / math.prod(rest)) ** (1 / len(rest))))
        frame[:, j] = bounds[j][0], count / sides[j], count
        left /= count
    return frame


def build_cells(frame: Array, centers: Array, radii: Array, first_label: int = 0) -> Indices:
    """Return the cells of a frame, in which ball i is listed under the label first_label + i.

    A first pass counts each cell's members, so that the second can write them into one array.
    """
    num_cells = int(frame[COUNT].prod())
    walk = np.empty((3, centers.shape[1]), np.int64)
    sizes = np.zeros(num_cells + 1, np.int32)
    enter_balls(frame, centers, radii, walk, sizes, -1)
    cells = np.empty(num_cells + 1 + int(sizes.sum()), np.int32)
    np.cumsum(sizes, out=cells[: num_cells + 1])
    cells[: num_cells + 1] += num_cells + 1
    enter_balls(frame, centers, radii, walk, cells, first_label)
    return cells


@kernel
def enter_balls(frame: Array, centers: Array, radii: Array, walk: Indices, cells: Indices, first_label: int) -> None:
    """Enter each ball into the cells that it touches.

    With a negative label, this only counts each cell's members. Otherwise it fills each cell from its end down to its
    start.
    """
    for i in range(len(centers)):
        center = centers[i]
        radius = radii[i] * SLACK
        cell = start_walk(frame, center, radius, walk)
        while cell >= 0:
            if touches(frame, center, radius, walk):
                if first_label < 0:
                    cells[cell] += 1
                else:
                    cells[cell] -= 1
                    cells[cells[cell]] = first_label + i
            cell = continue_walk(frame, walk)


@inlined
def touches(frame: Array, center: Array, radius: float, walk: Indices) -> bool:
    """Say whether a ball reaches the cell at which the walk stands."""
    squared = 0.0
    for j in range(len(center)):
        position = (center[j] - frame[ORIGIN, j]) * frame[SCALE, j]
        # The gap is in cell widths. It is shortened by a millionth of one, so that rounding never hides a ball.
        gap = max(walk[AT, j] - position, position - walk[AT, j] - 1, 1e-6) - 1e-6
        gap /= frame[SCALE, j]
        squared += gap * gap
    return squared <= radius * radius


@inlined
def slot(coordinate: float, origin: float, scale: float, count: float) -> int:
    """Return a coordinate's cell along one axis. One beyond the frame gets the outermost cell, and NaN gets 0."""
    position = (coordinate - origin) * scale
    position = position if position > 0.0 else 0.0
    return np.int32(position if position < count - 1.0 else count - 1.0)  # type: ignore[return-value]


@inlined
def start_walk(frame: Array, center: Array, radius: float, walk: Indices) -> int:
    """Begin a walk over the cells that meet the cube around a ball, and return the first of them."""
    cell = 0
    for j in range(len(center)):
        origin = frame[ORIGIN, j]
        scale = frame[SCALE, j]
        count = frame[COUNT, j]
        walk[FIRST, j] = walk[AT, j] = slot(center[j] - radius, origin, scale, count)
        walk[LAST, j] = slot(center[j] + radius, origin, scale, count)
        cell = cell * int(count) + walk[AT, j]
    return cell


@inlined
def continue_walk(frame: Array, walk: Indices) -> int:
    """Return the next cell of a walk, or -1 after the last."""
    j = walk.shape[1] - 1
    while j >= 0 and walk[AT, j] == walk[LAST, j]:
        walk[AT, j] = walk[FIRST, j]
        j -= 1
    if j < 0:
        return -1
    walk[AT, j] += 1
    cell = 0
    for j in range(walk.shape[1]):
        cell = cell * int(frame[COUNT, j]) + walk[AT, j]
    return cell


@inlined
def squared_distance(a: Array, b: Array) -> float:
    """Return the squared distance over the coordinates of `a`. They are added in order, as the definition requires."""
    total = 0.0
    for j in range(len(a)):
        total += (a[j] - b[j]) * (a[j] - b[j])
    return total
