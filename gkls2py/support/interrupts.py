"""This module ends Python code that does not return.

A signal would reach only the main thread, so it raises an exception in the thread itself.
"""

import ctypes
import threading


class Alarm:
    """An alarm raises an exception in the thread that made it, some time after `set`, unless `cancel` comes first."""

    def __init__(self, exception: type[BaseException]) -> None:
        self.exception = exception
        self.thread = threading.get_ident()
        self.lock = threading.Lock()
        self.cancelled = False
        self.timer: threading.Timer | None = None

    def set(self, seconds: float) -> None:
        self.timer = threading.Timer(seconds, self._ring)
        self.timer.daemon = True
        self.timer.start()

    def _ring(self) -> None:
        with self.lock:
            if not self.cancelled:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    ctypes.c_ulong(self.thread), ctypes.py_object(self.exception)
                )

    def cancel(self) -> None:
        with self.lock:
            self.cancelled = True
        if self.timer:
            self.timer.cancel()
