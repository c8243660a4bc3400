"""This module shares a large batch between threads.

numba's own thread pools abort under concurrent Python threads or after a fork. So the kernels release the GIL and run
on a plain pool, which a forked child replaces.
"""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from gkls2py.errors import whole_number

THREADS_VARIABLE = "GKLS2PY_THREADS"

_cap: int | None = None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _new_pool() -> None:
    global _pool
    _pool = ThreadPoolExecutor(max_workers=os.cpu_count(), thread_name_prefix="gkls2py")


_pool: ThreadPoolExecutor
_new_pool()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_new_pool)


def set_threads(count: int | None) -> None:
    """Use at most `count` threads for a batch. None goes back to GKLS2PY_THREADS or, without it, every core."""
    global _cap
    _cap = None if count is None else whole_number("The thread count", count, 1, 4096)


def thread_count() -> int:
    if _cap is not None:
        return _cap
    if text := os.environ.get(THREADS_VARIABLE, "").strip():
        return whole_number(THREADS_VARIABLE, int(text) if text.isdecimal() else text, 1, 4096)
    return usable_cores()


def run_in_chunks(work: Callable[[slice], None], size: int, chunk: int) -> None:
    """Call `work` on every chunk of range(size). The caller takes part, and a free thread takes the next chunk."""
    if size <= chunk:
        work(slice(0, size))
        return
    threads = min(thread_count(), math.ceil(size / chunk))
    # Few long chunks keep threads off each other's memory pages; the cap lets Ctrl-C through between chunks.
    chunk = min(max(chunk, size // (4 * threads) + 1), 64 * chunk)
    starts = list(range(0, size, chunk))[::-1]

    def drain() -> None:
        while True:
            try:
                start = starts.pop()
            except IndexError:
                return
            work(slice(start, start + chunk))

    helpers = []
    with suppress(RuntimeError):  # No thread can start while Python exits. The caller then does all the work.
        for _ in range(threads - 1):
            helpers.append(_pool.submit(drain))
    try:
        drain()
    finally:
        starts.clear()
        for helper in helpers:
            if not helper.cancel():
                helper.result()
