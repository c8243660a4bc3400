"""The table is one array with everything that the kernels need to know about a function.

A row holds `dim` coordinates and then the fields below. Rows 0 to 2 are the grid's frame, LOW and HIGH are the
limits of "inside", and the minima follow from VERTEX on. The kind is only a matter of coefficients: in a basin

    F = f + rho² p(t) + s q(t),   p(t) = P2 t² + ... + P5 t⁵,   q(t) = Q1 t + ... + Q4 t⁴.
"""

import math

import numpy as np

from gkls2py.gkls import grid
from gkls2py.gkls.compile import kernel
from gkls2py.gkls.generator import NO_CELLS, Minima
from gkls2py.gkls.grid import Indices, squared_distance
from gkls2py.gkls.parameters import EPS, KINDS, OUTSIDE_RULES, Box
from gkls2py.support.arrays import Array

LOW, HIGH, SETTINGS, VERTEX, FIRST_BASIN = range(3, 8)
RADIUS2, INVERSE_RADIUS, VALUE, P2, P3, P4, P5 = range(7)  # These are the fields of a basin.
Q1, Q2, Q3, Q4, DELTA, RULE, SMOOTHNESS = range(7)  # These are the fields of the row SETTINGS.
FIELDS = 7
PENALTY_RULE, PARABOLOID_RULE, EXTEND_RULE = range(3)
MARGINS = (EPS, 0.0, math.inf)  # Under each rule, a point this far beyond the box still counts as inside.


def pack(minima: Minima, bounds: Box, kind: str, outside: str) -> tuple[Array, Indices]:
    """Return the table and the grid's cells, both read-only. There are no cells where a scan is faster."""
    num_minima, dim = minima.minimizers.shape
    table = np.zeros((VERTEX + num_minima, dim + FIELDS))
    fill(table, *minima, np.array(bounds), KINDS.index(kind), OUTSIDE_RULES.index(outside))
    cells = NO_CELLS.copy()
    if grid.worth_a_grid(dim, num_minima):
        # With 16 cells a minimum, most points meet one candidate or none. Beyond 2^19 cells the grid would leave the
        # processor's cache, so it then grows only by 2 cells a minimum.
        frame = grid.new_frame(bounds, max(2 * num_minima, min(16 * num_minima, 2**19)))
        table[:3, :dim] = frame
        cells = grid.build_cells(frame, minima.minimizers[1:], minima.radii[1:], FIRST_BASIN)
    table.setflags(write=False)
    cells.setflags(write=False)
    return table, cells


@kernel
def fill(
    table: Array, minimizers: Array, values: Array, radii: Array, delta: float, box: Array, smoothness: int, rule: int
) -> None:
    """Write the table.

    The coefficients make a basin meet the paraboloid at its edge with as many derivatives as the kind has. The manual's
    page on the mathematics lists them.
    """
    dim = len(box)
    margin = MARGINS[rule]
    for j in range(dim):
        table[LOW, j], table[HIGH, j] = box[j, 0] - margin, box[j, 1] + margin

    settings = table[SETTINGS, dim:]
    settings[DELTA] = delta
    settings[RULE] = rule
    settings[SMOOTHNESS] = smoothness
    if smoothness == 0:
        settings[Q1] = -2.0
    elif smoothness == 1:
        settings[Q1] = -4.0
        settings[Q2] = 2.0
    else:
        settings[Q2] = -12.0
        settings[Q3] = 16.0
        settings[Q4] = -6.0

    for i in range(len(values)):
        for j in range(dim):
            table[VERTEX + i, j] = minimizers[i, j]
        basin = table[VERTEX + i, dim:]
        basin[RADIUS2] = radii[i] * radii[i]
        basin[INVERSE_RADIUS] = 1.0 / radii[i]
        basin[VALUE] = values[i]
        # This is the depth of the minimum below the paraboloid, in squared radii.
        a = (squared_distance(minimizers[0], minimizers[i]) - values[i]) / basin[RADIUS2]
        if smoothness == 0:
            basin[P2] = 1.0 + a
        elif smoothness == 1:
            basin[P2] = 1.0 + 3.0 * a
            basin[P3] = -2.0 * a
        else:
            basin[P2] = 0.5 * delta
            basin[P3] = 10.0 * a + 3.0 - 1.5 * delta
            basin[P4] = -15.0 * a - 3.0 + 1.5 * delta
            basin[P5] = 6.0 * a + 1.0 - 0.5 * delta
