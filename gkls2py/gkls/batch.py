"""These kernels evaluate many points at once.

Points are taken a block at a time and held one coordinate a row, so that loops run across points and compile to
vector instructions. The work space does not grow with the number of points or of minima.

There are three ways to find the points' basins: a grid's `cells`, a `sieve`, or a scan of all basins. A way that a
function does not use is passed as None. numba then leaves its code out, and the first batch compiles much sooner.
"""

from typing import Any

import numpy as np

from gkls2py.gkls.compile import inlined, kernel
from gkls2py.gkls.formulas import PARABOLOID, gradient_in, hessian_in, value_in
from gkls2py.gkls.grid import COUNT, ORIGIN, SCALE, Indices, slot
from gkls2py.gkls.instructions import add_square, prefetch, trailing_zeros
from gkls2py.gkls.point import in_basin, region_by_scan, region_outside
from gkls2py.gkls.sieve import ONE_MORE, SHIFTED, sift
from gkls2py.gkls.table import FIELDS, FIRST_BASIN, HIGH, LOW, RADIUS2, VERTEX
from gkls2py.support.arrays import Array

BLOCK = 256  # The work space of so many points stays in the first-level cache.
LANES = 32  # The compiler's vector loops take this many points at a time, and leave the rest to slow scalar code.

# These are the rows of the work space for floats, and of the one for integers. Each has an entry for every point.
HEIGHT, SQUARED, COORDINATES = range(3)
REGION, IS_OUTSIDE, CURSOR, UNTRIED, PENDING, ROW = range(6)

WorkSpace = tuple[Array, Indices, Array | None]


def _aligned(rows: int, kind: type) -> Any:
    """Return rows that start on a cache line, because a vector load that straddles two lines costs double."""
    size = rows * BLOCK * np.dtype(kind).itemsize
    buffer = np.zeros(size + 64, np.uint8)
    start = -buffer.ctypes.data % 64
    return buffer[start : start + size].view(kind).reshape(rows, BLOCK)


def new_work_space(dim: int, sieve: Array | None) -> WorkSpace:
    """Return the arguments `doubles`, `integers` and `singles` of the kernels. Only a sieve needs the last."""
    singles = None if sieve is None else _aligned(SHIFTED + sieve.shape[1], np.float32)
    return _aligned(COORDINATES + dim, np.float64), _aligned(6, np.uint32), singles


@inlined
def _padded(n: int) -> int:
    """Return the number of lanes that n points take. The spare lanes hold old numbers, whose results are not used."""
    return (n + LANES - 1) // LANES * LANES


@inlined
def _load(table: Array, points: Array, doubles: Array, integers: Indices) -> int:
    """Transpose a block, take the paraboloid's height, and mark and count the points that are outside or hold a NaN."""
    n, dim = points.shape
    lanes = _padded(n)
    height, is_outside = doubles[HEIGHT], integers[IS_OUTSIDE]
    for b in range(lanes):
        height[b] = 0.0
        is_outside[b] = 0
        integers[REGION, b] = PARABOLOID
    for j in range(dim):
        x, low, high, vertex = doubles[COORDINATES + j], table[LOW, j], table[HIGH, j], table[VERTEX, j]
        for b in range(n):
            x[b] = points[b, j]
        for b in range(lanes):
            height[b] += (x[b] - vertex) * (x[b] - vertex)
            is_outside[b] |= not ((x[b] >= low) & (x[b] <= high))  # A NaN fails both comparisons.
    count = 0
    for b in range(n):
        count += is_outside[b]
    return count


@inlined
def _scan(table: Array, n: int, dim: int, doubles: Array, integers: Indices) -> None:
    """Make the test of `in_basin` for every basin and point, with its terms in the same order.

    Basins do not overlap, so at most one label is added to a region, and no branch is needed. Taking four coordinates
    in one sweep saves loads and stores of the sums.
    """
    region, squared, x = integers[REGION], doubles[SQUARED], doubles[COORDINATES:]
    lanes = _padded(n)
    for row in range(FIRST_BASIN, len(table)):
        center, limit, label = table[row], table[row, dim + RADIUS2], np.uint32(row)
        c0, c1 = center[0], center[1]
        if dim == 2:
            for b in range(lanes):
                inside = add_square(add_square(0.0, x[0, b] - c0), x[1, b] - c1) <= limit
                region[b] |= label if inside else np.uint32(0)
            continue
        for b in range(lanes):
            squared[b] = add_square(add_square(0.0, x[0, b] - c0), x[1, b] - c1)
        for j in range(2, dim - 3, 4):
            x0, x1, x2, x3 = x[j], x[j + 1], x[j + 2], x[j + 3]
            c0, c1, c2, c3 = center[j], center[j + 1], center[j + 2], center[j + 3]
            for b in range(lanes):
                half = add_square(add_square(squared[b], x0[b] - c0), x1[b] - c1)
                squared[b] = add_square(add_square(half, x2[b] - c2), x3[b] - c3)
        for j in range(dim - (dim - 2) % 4, dim):
            x0, c0 = x[j], center[j]
            for b in range(lanes):
                squared[b] = add_square(squared[b], x0[b] - c0)
        for b in range(lanes):
            region[b] |= label if squared[b] <= limit else np.uint32(0)


@inlined
def _nonzero(flags: Indices, n: int, found: Indices) -> int:
    """List the positions of the nonzero flags, and return their number.

    It packs 64 flags into a word and walks its set bits, because a branch on each flag would be mispredicted often.
    """
    count = np.uint64(0)
    for start in range(0, n, 64):
        group = flags[start : min(n, start + 64)]
        bits = np.uint64(0)
        for b in range(len(group)):
            bits |= np.uint64(group[b] != 0) << np.uint64(b)
        while bits:
            found[count] = start + np.int64(trailing_zeros(bits))
            count += np.uint64(1)
            bits &= bits - np.uint64(1)  # This clears the lowest set bit.
    return int(np.int64(count))


@inlined
def _look_up(table: Array, cells: Indices, points: Array, doubles: Array, integers: Indices) -> None:
    """Try the basins of each point's cell, one candidate a round, so that the waits for memory overlap."""
    n, dim = points.shape
    region, cursor, untried, pending, rows = (
        integers[REGION],
        integers[CURSOR],
        integers[UNTRIED],
        integers[PENDING],
        integers[ROW],
    )
    for b in range(n):
        cursor[b] = 0
    for j in range(dim):
        x, origin, scale, count = doubles[COORDINATES + j], table[ORIGIN, j], table[SCALE, j], table[COUNT, j]
        for b in range(n):
            cursor[b] = cursor[b] * np.uint32(count) + slot(x[b], origin, scale, count)
    for b in range(n):
        cursor[b], untried[b] = cells[cursor[b]], cells[cursor[b] + np.uint32(1)] - cells[cursor[b]]
    left = _nonzero(untried, n, pending)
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
            prefetch(table[region[b], dim + FIELDS - 1 :])  # Only a hit needs the rest of the row.
            cursor[b] += 1
            untried[b] = (untried[b] - 1) * (not hit)
        left = _nonzero(untried, n, pending)


@inlined
def _test_candidates(table: Array, points: Array, integers: Indices) -> bool:
    """Put the sieve's candidates to the exact test, and say whether that has settled every point.

    It gives up if so many points have several candidates that a scan of the whole block is faster.
    """
    region, pending = integers[REGION], integers[PENDING]
    scans_left = len(points) // 16  # A scan of one point costs about as much as a vector scan of sixteen.
    for k in range(_nonzero(region, len(points), pending)):
        b = pending[k]
        if region[b] < 2 * ONE_MORE:
            row = region[b] - ONE_MORE
            region[b] = row if in_basin(table, row, points[b]) else PARABOLOID
        elif scans_left:
            region[b] = region_by_scan(table, points[b])
            scans_left -= 1
        else:
            for b in range(len(points)):
                region[b] = PARABOLOID
            return False
    return True


@inlined
def _locate_block(
    table: Array, cells: Any, sieve: Any, points: Array, doubles: Array, integers: Indices, singles: Any
) -> None:
    """Fill the work space with the points, the paraboloid's heights and the regions."""
    n, dim = points.shape
    num_outside = _load(table, points, doubles, integers)
    if cells is not None:
        _look_up(table, cells, points, doubles, integers)
    elif sieve is None:
        _scan(table, n, dim, doubles, integers)
    else:
        sift(table, sieve, n, doubles[COORDINATES:], doubles[HEIGHT], singles, integers[REGION])
        if not _test_candidates(table, points, integers):
            _scan(table, n, dim, doubles, integers)
    if num_outside:
        for b in range(n):
            if integers[IS_OUTSIDE, b]:
                integers[REGION, b] = region_outside(table, points[b])


@kernel
def values(
    table: Array, cells: Any, sieve: Any, doubles: Array, integers: Indices, singles: Any, points: Array, out: Array
) -> None:
    """Give every point the paraboloid's height, and then correct the few that lie elsewhere."""
    region, pending = integers[REGION], integers[PENDING]
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        _locate_block(table, cells, sieve, block, doubles, integers, singles)
        for b in range(len(block)):
            result[b] = doubles[HEIGHT, b]
        for k in range(_nonzero(region, len(block), pending)):
            b = pending[k]
            result[b] = value_in(table, region[b], block[b])


@kernel
def gradients(
    table: Array,
    cells: Any,
    sieve: Any,
    doubles: Array,
    integers: Indices,
    singles: Any,
    points: Array,
    first: int,
    out: Array,
) -> None:
    """Give every point the paraboloid's gradient, and then correct the few that lie elsewhere."""
    region, pending = integers[REGION], integers[PENDING]
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        _locate_block(table, cells, sieve, block, doubles, integers, singles)
        for j in range(out.shape[1]):
            x, vertex = doubles[COORDINATES + first + j], table[VERTEX, first + j]
            for b in range(len(block)):
                result[b, j] = 2.0 * (x[b] - vertex)
        for k in range(_nonzero(region, len(block), pending)):
            b = pending[k]
            gradient_in(table, region[b], block[b], first, result[b])


@kernel
def hessians(
    table: Array,
    cells: Any,
    sieve: Any,
    doubles: Array,
    integers: Indices,
    singles: Any,
    points: Array,
    row: int,
    column: int,
    out: Array,
) -> None:
    """Write each point's Hessian. These are so large that the paraboloid's points gain nothing from vector code."""
    for start in range(0, len(points), BLOCK):
        block, result = points[start : start + BLOCK], out[start : start + BLOCK]
        _locate_block(table, cells, sieve, block, doubles, integers, singles)
        for b in range(len(block)):
            hessian_in(table, integers[REGION, b], block[b], row, column, result[b])
