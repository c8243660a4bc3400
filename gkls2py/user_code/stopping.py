"""The end of a user's solver that the exception from f has not ended.

Usually f raises, the solver unwinds, and nothing here acts. But the exception may be lost in another thread or process,
or be swallowed, and the solver would then never return.
"""

import ctypes
import logging  # noqa: F401  Its hooks of fork must be registered before ours, so that ours enclose them.
import os
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from gkls2py.methods.solver_run import Finished

CLEAN_UP = 60.0  # A solver that no longer calls f has this many seconds to return after its run.
NOTICE = 0.25  # In this many seconds, calls that were under way have met the end.
CUT_SHORT = "did not return within {:g} s of the end of its run, so its clean-up was cut short."

may_exit = False  # A host sets this. It ends itself if nothing else ends its solver.

# No alarm rings while this lock is held. A fork holds it, because an exception in logging's hook of fork would leave
# logging locked for every other thread.
_lock = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def handled_exception(thread: int) -> Any:
    """Return the exception for which a thread is in a `finally`, an `except` or the end of a `with`, or None."""
    handled: Any = sys._current_exceptions().get(thread)
    return handled[1] if isinstance(handled, tuple) else handled  # Python 3.11 gives a tuple.


class Alarm:
    """A watch over the solver in the thread that made it. It raises Finished there, but never in a timely clean-up.

    It rings if f is still being called, if the solver waits for threads that have met the end in its place, and once
    the time for cleaning up is over.
    """

    def __init__(self) -> None:
        self.thread = threading.get_ident()
        self.callers_exception = sys.exception()
        self.late_calls = 0
        self.has_told_the_solver = self.has_cut_short = self._has_rung = False
        self.cancelled = threading.Event()
        self._unstarted = threading.Lock()

    def note_late_call(self) -> bool:
        """Note a call of f that meets the end of the run, and say whether the solver's own thread has made it."""
        is_own = threading.get_ident() == self.thread
        self.has_told_the_solver |= is_own
        self.late_calls += 1
        if self._unstarted.acquire(blocking=False):
            threading.Thread(target=self._watch, daemon=True).start()
        return is_own

    def cancel(self) -> None:
        """End the watch, from the solver's own thread. An exception that is still on its way is caught here.

        It cannot simply be taken back. Python 3.11 would then look for it for ever, and hang under a profiler.
        """
        with _lock, suppress(Finished):
            self.cancelled.set()
            if self._has_rung:
                self._has_rung = False
                self._ring()
                time.sleep(0)

    def _watch(self) -> None:
        started = time.monotonic()
        self.cancelled.wait(NOTICE)
        seen = self.late_calls
        times_ignored = 0
        # An exception ends a loop with a bare `except:` only if it lands outside the `try`, so it takes many attempts.
        while not self.cancelled.wait(0.002):
            waited = time.monotonic() - started
            is_ignoring, seen = self.late_calls > seen, self.late_calls
            times_ignored += is_ignoring
            if may_exit and is_ignoring and times_ignored >= 10 and waited > 4 * NOTICE:
                os._exit(0)
            with _lock:
                handled = handled_exception(self.thread)
                is_cleaning_up = handled is not None and handled is not self.callers_exception
                waiter = None if self.has_told_the_solver or is_cleaning_up else self._waiter()
                is_due = waited > CLEAN_UP or waiter or (is_ignoring and not is_cleaning_up)
                if is_due and not self.cancelled.is_set():
                    self.has_cut_short = waited > CLEAN_UP
                    self.has_told_the_solver = self._has_rung = True
                    self._ring()
                    with suppress(AttributeError, RuntimeError):
                        waiter.release()  # type: ignore[union-attr]

    def _waiter(self) -> Any:
        """Return the lock on which the solver waits for a queue, an event or a future. Only its release wakes it."""
        frame = sys._current_frames().get(self.thread)
        return frame.f_locals.get("waiter") if frame and frame.f_code is threading.Condition.wait.__code__ else None

    def _ring(self) -> None:
        """Raise Finished in the solver's thread, in place of any earlier one that has not arrived yet."""
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self.thread), ctypes.py_object(Finished))
