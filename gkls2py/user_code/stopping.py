"""This module ends Python code that does not return.

A signal would reach only the main thread, so it raises an exception in the thread itself.
"""

import ctypes
import logging  # noqa: F401  Its hooks of fork must be registered before ours, so that ours enclose them.
import os
import threading

# No alarm rings while this lock is held. A fork holds it, because an exception in logging's hook of fork would leave
# logging locked for every other thread.
_ring_lock = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_ring_lock.acquire, after_in_parent=_ring_lock.release, after_in_child=_ring_lock.release
    )


class Alarm:
    """An alarm raises an exception in the thread that made it, at intervals from `set` until `cancel`.

    Once is not enough, because Python discards an exception that lands in a finalizer or in a hook of `fork`.
    """

    def __init__(self, exception: type[BaseException]) -> None:
        self.exception = exception
        self.thread = threading.get_ident()
        self.cancelled = threading.Event()

    def set(self, seconds: float) -> None:
        threading.Thread(target=self._ring_every, args=[seconds], daemon=True).start()

    def _ring_every(self, seconds: float) -> None:
        while not self.cancelled.wait(seconds):
            with _ring_lock:
                if not self.cancelled.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self.thread), ctypes.py_object(self.exception)
                    )

    def cancel(self) -> None:
        with _ring_lock:
            self.cancelled.set()
