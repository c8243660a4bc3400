"""These kernels evaluate one point, or so few that vector code would not pay."""

import numpy as np

from gkls2py.gkls.compile import inlined, point_kernel
from gkls2py.gkls.formulas import PARABOLOID, PENALIZED, UNDEFINED, gradient_in, hessian_in, value_in
from gkls2py.gkls.grid import COUNT, ORIGIN, SCALE, Indices, slot
from gkls2py.gkls.instructions import add_square, as_floats
from gkls2py.gkls.table import FIRST_BASIN, HIGH, LOW, PENALTY_RULE, RADIUS2, RULE, SETTINGS
from gkls2py.support.arrays import Array


@inlined
def in_basin(table: Array, row: int, x: Array) -> bool:
    """Say whether x lies in the basin of this row of the table."""
    basin = table[np.uint64(row)]
    squared = 0.0
    for j in range(len(x)):
        squared = add_square(squared, x[j] - basin[j])
    return squared <= basin[np.uint64(len(x) + RADIUS2)]


@inlined
def region_outside(table: Array, x: Array) -> int:
    """Return the region of a point that is outside the box or holds a NaN. Where both are true, the penalty wins."""
    is_outside = is_undefined = False
    for j in range(len(x)):
        is_outside |= (x[j] < table[LOW, j]) | (x[j] > table[HIGH, j])
        is_undefined |= x[j] != x[j]
    if is_outside and table[SETTINGS, len(x) + RULE] == PENALTY_RULE:
        return PENALIZED
    return UNDEFINED if is_undefined else PARABOLOID


@inlined
def region_by_scan(table: Array, x: Array) -> int:
    """Return the region of a point inside the box, by trying every basin."""
    for row in range(FIRST_BASIN, len(table)):
        if in_basin(table, row, x):
            return row
    return PARABOLOID


@inlined
def locate(table: Array, cells: Indices, x: Array) -> int:
    """Return the region that holds x."""
    is_inside = True
    for j in range(len(x)):
        is_inside &= (x[j] >= table[LOW, j]) & (x[j] <= table[HIGH, j])  # A NaN fails both comparisons.
    if not is_inside:
        return region_outside(table, x)
    if len(cells) == 0:
        return region_by_scan(table, x)
    cell = 0
    for j in range(len(x)):
        cell = cell * int(table[COUNT, j]) + slot(x[j], table[ORIGIN, j], table[SCALE, j], table[COUNT, j])
    for member in range(cells[cell], cells[cell + 1]):
        if in_basin(table, cells[member], x):
            return cells[member]
    return PARABOLOID


@point_kernel
def value(table: Array, cells: Indices, x: Array) -> float:
    return value_in(table, locate(table, cells, x), x)


@point_kernel
def gradient(table: Array, cells: Indices, x: Array, first: int, out: Array) -> None:
    gradient_in(table, locate(table, cells, x), x, first, out)


@point_kernel
def hessian(table: Array, cells: Indices, x: Array, first_row: int, first_column: int, out: Array) -> None:
    hessian_in(table, locate(table, cells, x), x, first_row, first_column, out)


@point_kernel
def packed_value(table: Array, cells: Indices, coordinates: bytes) -> float:
    """Return the value at a point that is given as bytes, because a list becomes bytes much faster than an array."""
    x = as_floats(coordinates)
    return value_in(table, locate(table, cells, x), x)


@point_kernel
def few_values(table: Array, cells: Indices, points: Array, out: Array) -> None:
    for i in range(len(points)):
        out[i] = value(table, cells, points[i])


@point_kernel
def few_gradients(table: Array, cells: Indices, points: Array, first: int, out: Array) -> None:
    for i in range(len(points)):
        gradient(table, cells, points[i], first, out[i])


@point_kernel
def few_hessians(table: Array, cells: Indices, points: Array, first_row: int, first_column: int, out: Array) -> None:
    for i in range(len(points)):
        hessian(table, cells, points[i], first_row, first_column, out[i])
