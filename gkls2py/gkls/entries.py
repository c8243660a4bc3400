"""This module holds the kernels' entry points, each of which is compiled or loaded on first use.

One signature serves every memory layout, and calling it directly skips numba's type dispatch, which costs more than
a point does. Nothing checks the arguments here: GKLS does that first.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from numba import typeof, types

from gkls2py.gkls import batch, interpreter, point
from gkls2py.gkls.compile import entry_point
from gkls2py.gkls.grid import Indices
from gkls2py.support.arrays import Array

FUNCTION = (types.Array(types.float64, 2, "C", readonly=True), types.Array(types.int32, 1, "C", readonly=True))
POINT = (*FUNCTION, types.Array(types.float64, 1, "A", readonly=True))
POINTS = (*FUNCTION, types.Array(types.float64, 2, "A", readonly=True))
INDEX = types.int64
VECTOR = types.float64[::1]
MATRIX = types.float64[:, ::1]
MATRICES = types.float64[:, :, ::1]

SMALL = {
    "value": (point.value, POINT),
    "packed_value": (point.packed_value, (*FUNCTION, typeof(b""))),
    "gradient": (point.gradient, (*POINT, INDEX, VECTOR)),
    "hessian": (point.hessian, (*POINT, INDEX, INDEX, MATRIX)),
    "few_values": (point.few_values, (*POINTS, VECTOR)),
    "few_gradients": (point.few_gradients, (*POINTS, INDEX, MATRIX)),
    "few_hessians": (point.few_hessians, (*POINTS, INDEX, INDEX, MATRICES)),
}
BATCH = {
    "values": (batch.values, (VECTOR,)),
    "gradients": (batch.gradients, (INDEX, MATRIX)),
    "hessians": (batch.hessians, (INDEX, INDEX, MATRICES)),
}


@cache
def batch_entry(name: str, has_grid: bool, has_sieve: bool) -> Callable[..., None]:
    """Return a kernel for many points, compiled for one way of finding their basins."""
    kernel, results = BATCH[name]
    table, cells = FUNCTION
    sieve = types.float32[:, ::1] if has_sieve else types.none
    work_space = MATRIX, types.uint32[:, ::1], sieve
    return entry_point(kernel, (table, cells if has_grid else types.none, sieve, *work_space, POINTS[-1], *results))


class Entries:
    """This holds the kernels for single points and small batches.

    Each attribute starts as a function that interprets its kernel. Once that no longer pays, it compiles the kernel and
    puts it in its own place.
    """

    value: Callable[..., float]
    packed_value: Callable[..., float]
    gradient: Callable[..., None]
    hessian: Callable[..., None]
    few_values: Callable[..., None]
    few_gradients: Callable[..., None]
    few_hessians: Callable[..., None]

    def __init__(self) -> None:
        for name in SMALL:
            setattr(self, name, partial(self._first_calls, name))

    def _first_calls(self, name: str, table: Array, cells: Indices, x: Any, *rest: Any) -> Any:
        kernel, signature = SMALL[name]
        points = np.frombuffer(x) if isinstance(x, bytes) else x
        if not len(cells) and interpreter.can_evaluate(table, points, rest[-1].size if rest else 1):
            result = interpreter.run(kernel, table, cells, x, *rest)
            return None if rest else float(result)
        kernel = entry_point(kernel, signature)
        setattr(self, name, kernel)
        return kernel(table, cells, x, *rest)


entries = Entries()
