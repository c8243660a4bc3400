"""Kernels for many points.

Points are taken a block at a time and held one coordinate a row, so that loops run across points and compile to
vector instructions. The work space does not grow with the number of points or of minima.
"""

from typing import Any, NamedTuple

import numpy as np

from gkls2py.gkls.compile import inlined, kernel
from gkls2py.gkls.formulas import PARABOLOID, gradient_in, hessian_in, value_in
from gkls2py.gkls.grid import COUNT, ORIGIN, SCALE, Indices, slot
from gkls2py.gkls.instructions import add_square, prefetch, trailing_zeros
from gkls2py.gkls.point import in_basin, locate
from gkls2py.gkls.sieve import ONE_MORE, SHIFTED, sift
from gkls2py.gkls.table import FIELDS, FIRST_BASIN, HIGH, LOW, RADIUS2, VERTEX
from gkls2py.support.arrays import Array

BLOCK = 256
HEIGHT, SQUARED, COORDINATES = range(3)  # rows of the real work space
REGION, STRAY, CURSOR, UNTRIED, PENDING, ROW = range(6)  # rows of the integer work space


class WorkSpace(NamedTuple):
    reals: Array
    marks: Indices
    singles: Array
    sieve: Array


def _aligned(rows: int, kind: type) -> Any:
    """To a cache line: vector loads that straddle two lines cost double."""
    size = rows * BLOCK * np.dtype(kind).itemsize
    buffer = np.zeros(size + 64, np.uint8)
    start = -buffer.ctypes.data % 64
    return buffer[start : start + size].view(kind).reshape(rows, BLOCK)


def work_space(dim: int, sieve: Array) -> WorkSpace:
    singles = _aligned(SHIFTED + sieve.shape[1], np.float32) if len(sieve) else sieve
    return WorkSpace(_aligned(COORDINATES + dim, np.float64), np.empty((6, BLOCK), np.uint32), singles, sieve)  # type: ignore[arg-type]


@inlined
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


@inlined
def scan(table: Array, n: int, dim: int, reals: Array, marks: Indices) -> None:
    """`in_basin` for every basin and point. Taking several coordinates a sweep saves loads and stores."""
    region, squared, x = marks[REGION], reals[SQUARED], reals[COORDINATES:]
    for row in range(FIRST_BASIN, len(table)):
        center, limit, label = table[row], table[row, dim + RADIUS2], np.uint32(row)
        c0, c1 = center[0], center[1]
        if dim == 2:
            for b in range(n):
                inside = add_square(add_square(0.0, x[0, b] - c0), x[1, b] - c1) <= limit
                region[b] |= label if inside else np.uint32(0)
            continue
        for b in range(n):
            squared[b] = add_square(add_square(0.0, x[0, b] - c0), x[1, b] - c1)
        for j in range(2, dim - 3, 4):
            x0, x1, x2, x3 = x[j], x[j + 1], x[j + 2], x[j + 3]
            c0, c1, c2, c3 = center[j], center[j + 1], center[j + 2], center[j + 3]
            for b in range(n):
                half = add_square(add_square(squared[b], x0[b] - c0), x1[b] - c1)
                squared[b] = add_square(add_square(half, x2[b] - c2), x3[b] - c3)
        for j in range(dim - (dim - 2) % 4, dim):
            x0, c0 = x[j], center[j]
            for b in range(n):
                squared[b] = add_square(squared[b], x0[b] - c0)
        for b in range(n):
            region[b] |= label if squared[b] <= limit else np.uint32(0)


@inlined
def nonzero(flags: Indices, n: int, found: Indices) -> int:
    """List the positions of the nonzero flags, 64 at a time, without a branch that depends on each one."""
    count = np.uint64(0)
    for start in range(0, n, 64):
        group = flags[start : min(n, start + 64)]
        bits = np.uint64(0)
        for b in range(len(group)):
            bits |= np.uint64(group[b] != 0) << np.uint64(b)
        while bits:
            found[count] = start + np.int64(trailing_zeros(bits))
            count += np.uint64(1)
            bits &= bits - np.uint64(1)
    return int(np.int64(count))


@inlined
def look_up(table: Array, cells: Indices, points: Array, reals: Array, marks: Indices) -> None:
    """Try the basins of each point's cell, one candidate a round, so that waits for memory overlap."""
    n, dim = points.shape
    region, cursor, untried, pending, rows = marks[REGION], marks[CURSOR], marks[UNTRIED], marks[PENDING], marks[ROW]
    for b in range(n):
        cursor[b] = 0
    for j in range(dim):
        x, origin, scale, count = reals[COORDINATES + j], table[ORIGIN, j], table[SCALE, j], table[COUNT, j]
        for b in range(n):
            cursor[b] = cursor[b] * np.uint32(count) + slot(x[b], origin, scale, count)
    for b in range(n):
        cursor[b], untried[b] = cells[cursor[b]], cells[cursor[b] + np.uint32(1)] - cells[cursor[b]]
    left = nonzero(untried, n, pending)
    while left:
        for k in range(left):
            rows[k] = cells[cursor[pending[k]]]
        for k in range(left):
            prefetch(table[rows[k], 0:])
            prefetch(table[rows[k], dim + RADIUS2 :])
        for k in range(left):
            b = pending[k]
            hit = in_basin(table, rows[k], points[b])
            region[b] = rows[k] * hit
            prefetch(table[region[b], dim + FIELDS - 1 :])  # the rest of the row, which only a hit needs
            cursor[b] += 1
            untried[b] = (untried[b] - 1) * (not hit)
        left = nonzero(untried, n, pending)


@inlined
def settle_votes(table: Array, cells: Indices, points: Array, marks: Indices) -> bool:
    """Put the sieve's candidates to the exact test. False if so many points have several that a scan is faster."""
    region, pending = marks[REGION], marks[PENDING]
    patience = len(points) // 16
    for k in range(nonzero(region, len(points), pending)):
        b = pending[k]
        if region[b] < 2 * ONE_MORE:
            row = region[b] - ONE_MORE
            region[b] = row if in_basin(table, row, points[b]) else PARABOLOID
        elif patience:
            region[b] = locate(table, cells, points[b])
            patience -= 1
        else:
            for b in range(len(points)):
                region[b] = PARABOLOID
            return False
    return True


@kernel
def locate_block(table: Array, cells: Indices, points: Array, space: WorkSpace) -> None:
    n, dim = points.shape
    reals, marks = space.reals, space.marks
    strays = load(table, points, reals, marks)
    for b in range(n):
        marks[REGION, b] = PARABOLOID
    is_located = False
    if len(cells):
        look_up(table, cells, points, reals, marks)
        is_located = True
    elif len(space.sieve):
        sift(table, space.sieve, n, reals[COORDINATES:], reals[HEIGHT], space.singles, marks[REGION])
        is_located = settle_votes(table, cells, points, marks)
    if not is_located:
        scan(table, n, dim, reals, marks)
    if strays:
        for b in range(n):
            if marks[STRAY, b]:
                marks[REGION, b] = locate(table, cells, points[b])


@kernel
def values(table: Array, cells: Indices, points: Array, space: WorkSpace, out: Array) -> None:
    region, pending = space.marks[REGION], space.marks[PENDING]
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        locate_block(table, cells, block, space)
        for b in range(len(block)):
            result[b] = space.reals[HEIGHT, b]
        for k in range(nonzero(region, len(block), pending)):
            b = pending[k]
            result[b] = value_in(table, region[b], block[b])


@kernel
def gradients(table: Array, cells: Indices, points: Array, space: WorkSpace, first: int, out: Array) -> None:
    region, pending = space.marks[REGION], space.marks[PENDING]
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        locate_block(table, cells, block, space)
        for j in range(out.shape[1]):
            x, vertex = space.reals[COORDINATES + first + j], table[VERTEX, first + j]
            for b in range(len(block)):
                result[b, j] = 2.0 * (x[b] - vertex)
        for k in range(nonzero(region, len(block), pending)):
            b = pending[k]
            gradient_in(table, region[b], block[b], first, result[b])


@kernel
def hessians(table: Array, cells: Indices, points: Array, space: WorkSpace, row: int, column: int, out: Array) -> None:
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        locate_block(table, cells, block, space)
        for b in range(len(block)):
            hessian_in(table, space.marks[REGION, b], block[b], row, column, result[b])
