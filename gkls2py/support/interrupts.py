"""This module ends Python code that does not return.

A signal would reach only the main thread, so it raises an exception in the thread itself.
"""

import ctypes
import threading


class Alarm:
    """An alarm raises an exception in the thread that made it, at intervals from `set` until `cancel`.

    Once is not enough, because Python discards an exception that lands in a finalizer or in a hook of `fork`.
    """

    def __init__(self, exception: type[BaseException]) -> None:
        self.exception = exception
        self.thread = threading.get_ident()
        self.lock = threading.Lock()
        self.cancelled = threading.Event()

    def set(self, seconds: float) -> None:
        threading.Thread(target=self._ring_every, args=[seconds], daemon=True).start()

    def _ring_every(self, seconds: float) -> None:
        while not self.cancelled.wait(seconds):
            with self.lock:
                if not self.cancelled.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self.thread), ctypes.py_object(self.exception)
                    )

    def cancel(self) -> None:
        with self.lock:
            self.cancelled.set()
