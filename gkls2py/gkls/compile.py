"""How the engine's kernels are compiled and cached."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

# numba notices an edit only in a kernel's own file, not in its callees', so cache entries are named after them all.
_SOURCES = zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))

# Kernels never allocate, so reference counting is off: its atomic updates would make threads fight over the table.
# There is no fastmath: a point must give the same bits on the scalar and on the vector path.
_OPTIONS: dict[str, Any] = {"_nrt": False, "fastmath": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def part(function: Callable[..., Any]) -> Any:
    """A piece of a kernel, which only compiled code calls."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def kernel(function: Callable[..., Any], *, nogil: bool = True) -> Any:
    """A kernel that Python calls. It is compiled on first use, and cached on disk where a folder is writable."""
    function.__qualname__ += f"_{_SOURCES:08x}"
    try:
        return numba.njit(cache=True, nogil=nogil, **_OPTIONS)(function)
    except RuntimeError:
        return numba.njit(nogil=nogil, **_OPTIONS)(function)


def point_kernel(function: Callable[..., Any]) -> Any:
    """A kernel too brief to be worth releasing the GIL for."""
    return kernel(function, nogil=False)
