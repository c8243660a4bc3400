"""Kernels for many points.

Points are taken a block at a time and held one coordinate a row, so that loops run across points and compile to
vector instructions. The work space does not grow with the number of points or of minima.
"""

import numpy as np

from gkls2py.arrays import Array
from gkls2py.gkls.compile import kernel, part
from gkls2py.gkls.formulas import PARABOLOID, gradient_in, hessian_in, value_in
from gkls2py.gkls.grid import COUNT, ORIGIN, SCALE, Indices, slot
from gkls2py.gkls.point import in_basin, locate
from gkls2py.gkls.table import FIRST_BASIN, HIGH, LOW, RADIUS2, VERTEX

BLOCK = 256
HEIGHT, SQUARED, COORDINATES = range(3)  # rows of the real work space
REGION, STRAY, CURSOR, STOP, PENDING = range(5)  # rows of the integer work space


def work_space(dim: int) -> tuple[Array, Indices]:
    # Aligned to a cache line: vector loads that straddle two lines cost double.
    size = (COORDINATES + dim) * BLOCK
    buffer = np.empty(size + 8)
    start = -buffer.ctypes.data % 64 // 8
    return buffer[start : start + size].reshape(-1, BLOCK), np.empty((5, BLOCK), np.uint32)  # type: ignore[return-value]


@part
def load(table: Array, points: Array, reals: Array, marks: Indices) -> int:
    """Transpose a block, take the paraboloid's height, and mark and count the strays: points outside or with NaN."""
    n, dim = points.shape
    height, stray = reals[HEIGHT], marks[STRAY]
    for b in range(n):
        height[b], stray[b] = 0.0, 0
    for j in range(dim):
        x, low, high, vertex = reals[COORDINATES + j], table[LOW, j], table[HIGH, j], table[VERTEX, j]
        for b in range(n):
            x[b] = points[b, j]
        for b in range(n):
            height[b] += (x[b] - vertex) * (x[b] - vertex)
            stray[b] |= not ((x[b] >= low) & (x[b] <= high))
    strays = 0
    for b in range(n):
        strays += stray[b]
    return strays


@part
def scan(table: Array, n: int, dim: int, reals: Array, marks: Indices) -> None:
    """Try every basin on every point, two coordinates a sweep to halve the stores."""
    region, squared = marks[REGION], reals[SQUARED]
    for row in range(FIRST_BASIN, len(table)):
        center, limit = table[row], table[row, dim + RADIUS2]
        label = np.uint32(row)
        x, y, cx, cy = reals[COORDINATES], reals[COORDINATES + 1], center[0], center[1]
        if dim == 2:
            for b in range(n):
                inside = (x[b] - cx) * (x[b] - cx) + (y[b] - cy) * (y[b] - cy) <= limit
                region[b] |= label if inside else np.uint32(0)
            continue
        for b in range(n):
            squared[b] = (x[b] - cx) * (x[b] - cx) + (y[b] - cy) * (y[b] - cy)
        for j in range(2, dim - 1, 2):
            x, y, cx, cy = reals[COORDINATES + j], reals[COORDINATES + j + 1], center[j], center[j + 1]
            for b in range(n):
                squared[b] = squared[b] + (x[b] - cx) * (x[b] - cx) + (y[b] - cy) * (y[b] - cy)
        if dim % 2:
            x, cx = reals[COORDINATES + dim - 1], center[dim - 1]
            for b in range(n):
                squared[b] += (x[b] - cx) * (x[b] - cx)
        for b in range(n):
            region[b] |= label if squared[b] <= limit else np.uint32(0)


@part
def look_up(table: Array, cells: Indices, points: Array, reals: Array, marks: Indices) -> None:
    """Try the basins of each point's cell, one candidate a round. No branch depends on a point, so none is missed."""
    n, dim = points.shape
    region, cursor, stop, pending = marks[REGION], marks[CURSOR], marks[STOP], marks[PENDING]
    for b in range(n):
        cursor[b] = 0
    for j in range(dim):
        x, origin, scale, count = reals[COORDINATES + j], table[ORIGIN, j], table[SCALE, j], table[COUNT, j]
        for b in range(n):
            cursor[b] = cursor[b] * np.uint32(count) + slot(x[b], origin, scale, count)
    left = np.uint64(0)
    for b in range(n):
        cursor[b], stop[b] = cells[cursor[b]], cells[cursor[b] + np.uint32(1)]
        pending[left] = b
        left += np.uint64(cursor[b] < stop[b])
    while left:
        tried, left = left, np.uint64(0)
        for k in range(tried):
            b = pending[k]
            row = cells[cursor[b]]
            hit = in_basin(table, row, points[b])
            region[b] = row * hit
            cursor[b] += 1
            pending[left] = b
            left += np.uint64((not hit) & (cursor[b] < stop[b]))


@kernel
def locate_block(table: Array, cells: Indices, points: Array, reals: Array, marks: Indices) -> None:
    n, dim = points.shape
    strays = load(table, points, reals, marks)
    for b in range(n):
        marks[REGION, b] = PARABOLOID
    if len(cells):
        look_up(table, cells, points, reals, marks)
    else:
        scan(table, n, dim, reals, marks)
    if strays:
        for b in range(n):
            if marks[STRAY, b]:
                marks[REGION, b] = locate(table, cells, points[b])


@kernel
def values(table: Array, cells: Indices, points: Array, reals: Array, marks: Indices, out: Array) -> None:
    region, pending = marks[REGION], marks[PENDING]
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        locate_block(table, cells, block, reals, marks)
        for b in range(len(block)):
            result[b] = reals[HEIGHT, b]
        # Listing the other points first spares the processor a branch it cannot predict.
        count = np.uint64(0)
        for b in range(len(block)):
            pending[count] = b
            count += np.uint64(region[b] != PARABOLOID)
        for k in range(count):
            b = pending[k]
            result[b] = value_in(table, region[b], block[b])


@kernel
def gradients(
    table: Array, cells: Indices, points: Array, reals: Array, marks: Indices, first: int, out: Array
) -> None:
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        locate_block(table, cells, block, reals, marks)
        for b in range(len(block)):
            gradient_in(table, marks[REGION, b], block[b], first, result[b])


@kernel
def hessians(
    table: Array, cells: Indices, points: Array, reals: Array, marks: Indices, row: int, column: int, out: Array
) -> None:
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        locate_block(table, cells, block, reals, marks)
        for b in range(len(block)):
            hessian_in(table, marks[REGION, b], block[b], row, column, result[b])
