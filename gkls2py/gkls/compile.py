"""This module says how kernels are compiled and cached. A kernel is a function that numba compiles."""

import functools
import sys
import threading
import time
import zlib
from collections.abc import Callable
from importlib import resources
from typing import Any

import numba
import numpy as np

from gkls2py.gkls.numba_internals import accepted_options, cache_on_disk, on_compilation

# Debuggers and coverage tools set NUMBA_DISABLE_JIT, and every kernel then runs as plain Python.
JIT_IS_DISABLED = bool(numba.config.DISABLE_JIT)  # type: ignore[attr-defined]

# Kernels never allocate, so reference counting is off: its atomic updates would make threads fight over the table.
# There is no fastmath, because a point must give the same bits on the scalar and on the vector path.
SHARED_OPTIONS: dict[str, Any] = {"fastmath": False, **accepted_options(_nrt=False)}
_OPTIONS: dict[str, Any] = {**SHARED_OPTIONS, "error_model": "numpy", **accepted_options(no_cfunc_wrapper=True)}

_our_kernels: set[Any] = set()
_has_announced = False


def _announce(compiling: Any) -> None:
    """Explain the wait for one of our own kernels, once in a process, and only on a terminal."""
    global _has_announced
    if compiling in _our_kernels and not _has_announced and sys.stderr and sys.stderr.isatty():
        _has_announced = True
        print("gkls2py is compiling for this computer. That takes some seconds, the first time.", file=sys.stderr)


on_compilation(_announce)


@functools.cache
def _checksum(package: str) -> int:
    """Return a checksum of all source files of a package.

    numba notices an edit only in a kernel's own file, and not in the files of its callees. So this checksum goes into
    the name under which a kernel is cached.
    """
    files = sorted(resources.files(package).iterdir(), key=lambda file: file.name)
    return zlib.crc32(b"".join(file.read_bytes() for file in files if file.name.endswith(".py")))


def without_warnings(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let a kernel that runs as plain Python wrap integers and overflow floats in silence, as compiled code does."""

    @functools.wraps(function)
    def quiet(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            result = function(*arguments)
        return result.item() if isinstance(result, np.generic) else result

    return quiet


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a helper that only kernels call. It becomes part of their machine code."""
    return numba.njit(**accepted_options(no_cpython_wrapper=True, forceinline=True), **_OPTIONS)(function)


def kernel(function: Callable[..., Any], *, nogil: bool = True) -> Any:
    """Compile a function that Python calls. That happens on first use, and the result is cached on disk."""
    if JIT_IS_DISABLED:
        return without_warnings(function)
    function.__qualname__ += f"_{_checksum(function.__module__.rpartition('.')[0]):08x}"
    compiled = numba.njit(nogil=nogil, **_OPTIONS)(function)
    cache_on_disk(compiled)
    _our_kernels.add(compiled)
    return compiled


def point_kernel(function: Callable[..., Any]) -> Any:
    """Compile a kernel that is so brief that releasing the GIL would cost more than it gains."""
    return kernel(function, nogil=False)


class _LoadingTime:
    """This adds up the time that the process has waited for kernels, so that a campaign can leave it out of a run."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._state: tuple[float, float | None] = 0.0, None  # It holds the total, and the start of a wait in progress.

    def seconds(self) -> float:
        total, since = self._state
        return total if since is None else total + time.perf_counter() - since

    def __enter__(self) -> None:
        self._lock.acquire()
        self._state = self.seconds(), time.perf_counter()

    def __exit__(self, *_: object) -> None:
        self._state = self.seconds(), None
        self._lock.release()


loading = _LoadingTime()


def entry_point(compiled: Any, signature: tuple[Any, ...]) -> Callable[..., Any]:
    """Return a kernel's machine code for one signature.

    Calling that skips numba's look at the types of the arguments, which costs more than a point does. Nothing checks
    the arguments then, so the caller must.
    """
    with loading:
        return compiled if JIT_IS_DISABLED else compiled.compile(signature)
