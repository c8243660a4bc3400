"""These functions evaluate a GKLS function inside your own numba code, with no Python in between.

Pass `f.data` into your `@njit` function and hand it on to these. One compilation then serves every function.
"""

from numba import njit

from gkls2py.gkls.compile import SHARED_OPTIONS
from gkls2py.gkls.formulas import gradient_in, value_in
from gkls2py.gkls.grid import Indices
from gkls2py.gkls.point import locate
from gkls2py.gkls.table import FIELDS, SETTINGS, SMOOTHNESS
from gkls2py.support.arrays import Array

__all__ = ["gradient", "value"]


@njit(**SHARED_OPTIONS)
def value(data: tuple[Array, Indices], x: Array) -> float:
    """Return the value at one point."""
    table, cells = data
    if len(x) != table.shape[1] - FIELDS:
        raise ValueError("x must have as many entries as the function has variables.")
    return value_in(table, locate(table, cells, x), x)


@njit(**SHARED_OPTIONS)
def gradient(data: tuple[Array, Indices], x: Array, out: Array) -> None:
    """Write the gradient at one point into `out`."""
    table, cells = data
    if len(x) != table.shape[1] - FIELDS or len(out) != len(x):
        raise ValueError("x and out must have as many entries as the function has variables.")
    if table[SETTINGS, len(x) + SMOOTHNESS] < 1:
        raise ValueError("Kind ND has no gradient. Use kind='D' or kind='D2'.")
    gradient_in(table, locate(table, cells, x), x, 0, out)
