"""How the engine's kernels are compiled and cached."""

import sys
import zlib
from collections.abc import Callable
from functools import cache
from importlib import resources
from typing import Any

import numba
from numba.core import event

from gkls2py.gkls.cache import cache_on_disk

# Kernels never allocate, so reference counting is off: its atomic updates would make threads fight over the table.
# There is no fastmath: a point must give the same bits on the scalar and on the vector path.
_OPTIONS: dict[str, Any] = {"_nrt": False, "fastmath": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Announcer(event.Listener):
    """Explains the wait, once in a process, to someone who is watching."""

    has_spoken = False

    def on_start(self, started: Any) -> None:
        module = getattr(started.data["dispatcher"].py_func, "__module__", None) or ""
        if module.startswith("gkls2py.") and not self.has_spoken and sys.stderr and sys.stderr.isatty():
            self.has_spoken = True
            print("gkls2py is compiling for this computer. That takes some seconds, the first time.", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


@cache
def _checksum(package: str) -> int:
    """numba notices an edit only in a kernel's own file, not in its callees', so entries are named after them all."""
    files = sorted(resources.files(package).iterdir(), key=lambda file: file.name)
    return zlib.crc32(b"".join(file.read_bytes() for file in files if file.name.endswith(".py")))


def part(function: Callable[..., Any]) -> Any:
    """A piece of a kernel, which only compiled code calls."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def kernel(function: Callable[..., Any], *, nogil: bool = True) -> Any:
    """A kernel that Python calls. It is compiled on first use, and cached on disk where a folder is writable."""
    function.__qualname__ += f"_{_checksum(function.__module__.rpartition('.')[0]):08x}"
    compiled = numba.njit(nogil=nogil, **_OPTIONS)(function)
    cache_on_disk(compiled)
    return compiled


def point_kernel(function: Callable[..., Any]) -> Any:
    """A kernel too brief to be worth releasing the GIL for."""
    return kernel(function, nogil=False)
