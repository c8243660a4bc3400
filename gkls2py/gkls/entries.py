"""The kernels' entry points, each compiled or loaded on first use.

One signature serves every memory layout, and calling it directly skips numba's type dispatch, which costs more than
a point does. Nothing checks the arguments here: GKLS does that first.
"""

from functools import cached_property
from typing import Any

from numba import types

from gkls2py.gkls import batch, point

TABLE = types.Array(types.float64, 2, "C", readonly=True)
CELLS = types.Array(types.int32, 1, "C", readonly=True)
POINT = (TABLE, CELLS, types.Array(types.float64, 1, "A", readonly=True))
BATCH = (
    TABLE,
    CELLS,
    types.Array(types.float64, 2, "A", readonly=True),
    types.float64[:, ::1],
    types.uint32[:, ::1],
)


def _entry(kernel: Any, *signature: Any) -> Any:
    # With NUMBA_DISABLE_JIT a kernel is a plain function.
    return cached_property(lambda _: kernel.compile(signature) if hasattr(kernel, "compile") else kernel)


class Entries:
    value = _entry(point.value, *POINT)
    gradient = _entry(point.gradient, *POINT, types.int64, types.float64[::1])
    hessian = _entry(point.hessian, *POINT, types.int64, types.int64, types.float64[:, ::1])
    values = _entry(batch.values, *BATCH, types.float64[::1])
    gradients = _entry(batch.gradients, *BATCH, types.int64, types.float64[:, ::1])
    hessians = _entry(batch.hessians, *BATCH, types.int64, types.int64, types.float64[:, :, ::1])


entries = Entries()
