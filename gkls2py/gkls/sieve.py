"""In many variables, single precision picks the one basin that a point could lie in. The exact test then decides.

With the vertex as origin and the longest side as unit, x is in the basin (c, r) if |c|² - r² - 2 <x, c> <= -|x|².
That costs one multiplication a coordinate, on twice as many points at a time. Both sides are eased by more than
rounding can ever move them, so no basin that holds the point is missed.

A *sieve* has a row for each basin: -2 c, padded with zeros, and then |c|² - r². A last row holds the two constants.
"""

import math

import numpy as np

from gkls2py.gkls.compile import inlined
from gkls2py.gkls.grid import Indices
from gkls2py.gkls.instructions import add_product
from gkls2py.gkls.parameters import MAX_GRID_DIM, Box
from gkls2py.gkls.table import FIRST_BASIN, RADIUS2, VERTEX
from gkls2py.support.arrays import Array

# One sweep over the points takes this many of each. Their products just fill the processor's registers.
BASINS, AXES = 4, 5
INVERSE_SIDE, EASING = range(2)  # These are the columns of the two constants.
LIMIT, SHIFTED = BASINS, BASINS + 1  # These rows of the work space follow those of the sums.
ONE_MORE = 2**16  # This is added with each candidate's row, so that the high bits count the candidates.


def build_sieve(table: Array, bounds: Box) -> Array | None:
    """Return a function's sieve, or None where it would not pay.

    In few variables a grid is faster, and with fewer than about 20 basins a scan is.
    """
    dim, count = len(bounds), len(table) - FIRST_BASIN
    if dim <= MAX_GRID_DIM or count < 20:
        return None
    inverse_side = float(np.float32(1 / max(high - low for low, high in bounds)))
    if inverse_side < 1e-30:  # This is near the end of single precision's range.
        return None
    centres = (table[FIRST_BASIN:, :dim] - table[VERTEX, :dim]) * inverse_side
    squared_radii = table[FIRST_BASIN:, dim + RADIUS2] * inverse_side**2
    # A sum of dim products errs by at most about dim roundings of 2^-24 each. This allows four times that.
    easing = 4 * (dim + 8) * 2.0**-24
    sieve = np.zeros((math.ceil(count / BASINS) * BASINS + 1, math.ceil(dim / AXES) * AXES + 1), np.float32)
    sieve[:count, :dim] = -2 * centres
    # The last term keeps the test safe where the other two are so small that they underflow.
    sieve[:count, -1] = (centres**2).sum(axis=1) * (1 - easing) - squared_radii * (1 + easing) - 1e-30
    sieve[count:, -1] = np.nan  # No point passes a comparison with NaN, so the padding is harmless.
    sieve[-1, [INVERSE_SIDE, EASING]] = inverse_side, easing
    return sieve  # type: ignore[return-value]


@inlined
def _shift(table: Array, sieve: Array, n: int, coordinates: Array, heights: Array, singles: Array) -> None:
    """Write the points in single precision, with the vertex as origin, and the right side of their test."""
    inverse_side = np.float64(sieve[-1, INVERSE_SIDE])
    factor = -inverse_side * inverse_side * (1.0 - sieve[-1, EASING])
    for b in range(n):
        singles[LIMIT, b] = heights[b] * factor
    for j in range(len(coordinates)):
        x, shifted, vertex = coordinates[j], singles[SHIFTED + j], table[VERTEX, j]
        for b in range(n):
            shifted[b] = (x[b] - vertex) * inverse_side


@inlined
def _factors(sieve: Array, row: int, j: int) -> tuple[float, ...]:
    return sieve[row, j], sieve[row, j + 1], sieve[row, j + 2], sieve[row, j + 3], sieve[row, j + 4]


@inlined
def _add_products(total: float, x: tuple[float, ...], c: tuple[float, ...]) -> float:
    for k in range(AXES):
        total = add_product(total, x[k], c[k])
    return total


@inlined
def _vote(passes: bool, row: int) -> int:
    """Return what a basin adds to a point's vote: its row and one candidate if it passes the test, or else nothing."""
    return np.uint32(ONE_MORE + FIRST_BASIN + row) if passes else np.uint32(0)  # type: ignore[return-value]


@inlined
def sift(
    table: Array, sieve: Array, n: int, coordinates: Array, heights: Array, singles: Array, votes: Indices
) -> None:
    """Find the basins that could hold each point. Its vote is the sum of ONE_MORE and the table's row over them."""
    _shift(table, sieve, n, coordinates, heights, singles)
    limit, last = singles[LIMIT], sieve.shape[1] - 1 - AXES
    sum0, sum1, sum2, sum3 = singles[0], singles[1], singles[2], singles[3]
    for row in range(0, len(sieve) - 1, BASINS):
        for j in range(0, last + 1, AXES):
            c0, c1 = _factors(sieve, row, j), _factors(sieve, row + 1, j)
            c2, c3 = _factors(sieve, row + 2, j), _factors(sieve, row + 3, j)
            x0, x1, x2 = singles[SHIFTED + j], singles[SHIFTED + j + 1], singles[SHIFTED + j + 2]
            x3, x4 = singles[SHIFTED + j + 3], singles[SHIFTED + j + 4]
            # The first and the last sweep have loops of their own, so that no vector loop holds a branch.
            if j == 0:
                s0, s1, s2, s3 = sieve[row, -1], sieve[row + 1, -1], sieve[row + 2, -1], sieve[row + 3, -1]
                for b in range(n):
                    x = x0[b], x1[b], x2[b], x3[b], x4[b]
                    sum0[b], sum1[b] = _add_products(s0, x, c0), _add_products(s1, x, c1)
                    sum2[b], sum3[b] = _add_products(s2, x, c2), _add_products(s3, x, c3)
            elif j < last:
                for b in range(n):
                    x = x0[b], x1[b], x2[b], x3[b], x4[b]
                    sum0[b], sum1[b] = _add_products(sum0[b], x, c0), _add_products(sum1[b], x, c1)
                    sum2[b], sum3[b] = _add_products(sum2[b], x, c2), _add_products(sum3[b], x, c3)
            else:
                for b in range(n):
                    x = x0[b], x1[b], x2[b], x3[b], x4[b]
                    votes[b] += (
                        _vote(_add_products(sum0[b], x, c0) <= limit[b], row)
                        + _vote(_add_products(sum1[b], x, c1) <= limit[b], row + 1)
                        + _vote(_add_products(sum2[b], x, c2) <= limit[b], row + 2)
                        + _vote(_add_products(sum3[b], x, c3) <= limit[b], row + 3)
                    )
