"""These formulas give the value and the derivatives at a point whose region is known.

Single points and batches both end here, which is why they agree to the bit. A *region* is the table row of a
basin, or one of the three codes below. Unsigned indices spare numba its test for negative ones.
"""

import math

import numpy as np

from gkls2py.gkls.compile import inlined
from gkls2py.gkls.grid import squared_distance
from gkls2py.gkls.parameters import EPS, PENALTY
from gkls2py.gkls.table import (
    DELTA,
    FIRST_BASIN,
    INVERSE_RADIUS,
    P2,
    P3,
    P4,
    P5,
    Q1,
    Q2,
    Q3,
    Q4,
    SETTINGS,
    VALUE,
    VERTEX,
)
from gkls2py.support.arrays import Array

PARABOLOID, PENALIZED, UNDEFINED = range(3)


@inlined
def constant(region: int) -> float:
    """Return the value of a region in which every result is the same: the penalty, or NaN."""
    return PENALTY if region == PENALIZED else math.nan


@inlined
def basin_coordinates(table: Array, region: int, x: Array) -> tuple[float, float]:
    """Return |x - M|² and s = <x - M, T - M>, where M is the basin's minimizer and T is the paraboloid's vertex."""
    center, vertex = table[np.uint64(region)], table[VERTEX]
    d, e = x[0] - center[0], x[1] - center[1]  # With two variables, the loop below is then skipped.
    squared, s = d * d + e * e, d * (vertex[0] - center[0]) + e * (vertex[1] - center[1])
    for j in range(np.uint64(2), np.uint64(len(x))):
        d = x[j] - center[j]
        squared += d * d
        s += d * (vertex[j] - center[j])
    return squared, s


@inlined
def value_in(table: Array, region: int, x: Array) -> float:
    """Return the value at x, which in a basin is f + rho² p(t) + s q(t) with t = |x - M| / rho."""
    if region < FIRST_BASIN:
        return squared_distance(x, table[VERTEX]) if region == PARABOLOID else constant(region)
    b, c = table[np.uint64(region), len(x) :], table[SETTINGS, len(x) :]
    squared, s = basin_coordinates(table, region, x)
    # The definition gives the minimum itself within this distance of a minimizer.
    if squared < EPS * EPS:
        return b[VALUE]
    # The even and the odd powers of t are summed apart, so that only the last step waits for the square root.
    t2 = squared * (b[INVERSE_RADIUS] * b[INVERSE_RADIUS])
    even = squared * (b[P2] + t2 * b[P4]) + s * t2 * (c[Q2] + t2 * c[Q4])
    odd = squared * (b[P3] + t2 * b[P5]) + s * (c[Q1] + t2 * c[Q3])
    return b[VALUE] + (even + math.sqrt(squared) * b[INVERSE_RADIUS] * odd)


@inlined
def derivative_terms(table: Array, region: int, x: Array) -> tuple[float, float, float, float]:
    """Return the four numbers (radial, q, outer, mixed) from which a basin's derivatives are built.

    With d = x - M and w = T - M, the gradient is radial d + q w.
    The Hessian is radial I + outer d d' + mixed (d w' + w d').
    """
    b, c = table[np.uint64(region), len(x) :], table[SETTINGS, len(x) :]
    squared, s = basin_coordinates(table, region, x)
    length = math.sqrt(squared)
    if length < EPS:
        return c[DELTA], math.nan, 0.0, 0.0  # The NaN marks the minimizer itself, where the gradient is 0.
    k, inverse_length = b[INVERSE_RADIUS], 1.0 / length
    t = length * k
    # These are p'(t) / t, p''(t), q(t), q'(t) and q''(t), by Horner's rule. Derivatives of t bring in k = 1 / rho.
    p1_over_t = 2.0 * b[P2] + t * (3.0 * b[P3] + t * (4.0 * b[P4] + t * (5.0 * b[P5])))
    p2 = 2.0 * b[P2] + t * (6.0 * b[P3] + t * (12.0 * b[P4] + t * (20.0 * b[P5])))
    q = t * (c[Q1] + t * (c[Q2] + t * (c[Q3] + t * c[Q4])))
    q1 = c[Q1] + t * (2.0 * c[Q2] + t * (3.0 * c[Q3] + t * (4.0 * c[Q4])))
    q2 = 2.0 * c[Q2] + t * (6.0 * c[Q3] + t * (12.0 * c[Q4]))
    mixed = q1 * k * inverse_length
    radial = p1_over_t + s * mixed
    return radial, q, (p2 + s * q2 * k * k - radial) * inverse_length * inverse_length, mixed


@inlined
def gradient_in(table: Array, region: int, x: Array, first: int, out: Array) -> None:
    """Write the gradient's entries from `first` on, as many as `out` holds."""
    start = np.uint64(first)
    coordinates, vertex = x[start:], table[VERTEX, start:]
    if region == PARABOLOID:
        for j in range(len(out)):
            out[j] = 2.0 * (coordinates[j] - vertex[j])
    elif region < FIRST_BASIN:
        for j in range(len(out)):
            out[j] = constant(region)
    else:
        center = table[np.uint64(region), start:]
        radial, q, _, _ = derivative_terms(table, region, x)
        for j in range(len(out)):
            out[j] = radial * (coordinates[j] - center[j]) + q * (vertex[j] - center[j]) if q == q else 0.0


@inlined
def hessian_in(table: Array, region: int, x: Array, first_row: int, first_column: int, out: Array) -> None:
    """Write the block of the Hessian that starts at (first_row, first_column) and is as large as `out`."""
    size = len(out)
    if region < FIRST_BASIN:
        off, on = (0.0, 2.0) if region == PARABOLOID else (constant(region), constant(region))
        for j in range(size):
            for k in range(size):
                out[j, k] = on if first_row + j == first_column + k else off
        return
    center, vertex = table[np.uint64(region)], table[VERTEX]
    radial, _, outer, mixed = derivative_terms(table, region, x)
    for j in range(size):
        row = np.uint64(first_row + j)
        dj, wj = x[row] - center[row], vertex[row] - center[row]
        for k in range(size):
            column = np.uint64(first_column + k)
            dk, wk = x[column] - center[column], vertex[column] - center[column]
            out[j, k] = outer * (dj * dk) + mixed * (dj * wk + wj * dk) + (radial if row == column else 0.0)
