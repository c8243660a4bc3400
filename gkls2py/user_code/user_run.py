"""A user's code sees the driver's run as one function, which any thread or process may call."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from gkls2py.errors import InputError
from gkls2py.methods.driver import Run
from gkls2py.methods.status import Stop
from gkls2py.support.arrays import Array, real_array
from gkls2py.user_code.shared_function import Finished, SharedFunction
from gkls2py.user_code.stopping import Alarm

GRACE = 2.0  # The user's code has this many seconds to notice that one of its threads or processes met a limit.


@contextmanager
def shared(run: Run, evaluate: Callable[[int, Array], Any]) -> Iterator[SharedFunction]:
    """Give the function that the user's code calls. The first Stop from `evaluate` ends the run.

    `evaluate` takes a derivative's order and points, and is never called by two threads at once.
    """
    lock = threading.RLock()
    alarm = Alarm(Finished)
    endings: list[BaseException] = []

    def call(order: int, x: Any) -> Any:
        points = real_array("x", x).copy()  # Other people's code reuses its arrays.
        if points.shape[-1:] != (run.dim,):
            raise InputError(f"x must have shape ({run.dim},) or (..., {run.dim}); got {points.shape}.")
        with lock:
            if endings:
                raise Finished
            try:
                return evaluate(order, points)
            except (Stop, Finished) as ending:
                endings.append(ending)
                alarm.set(GRACE)
                raise Finished from None

    calls = [partial(call, order) for order in range(3)]
    try:
        with SharedFunction(calls, run.start.x, lambda: run.objective.trials) as f:
            yield f
    except (Exception, Finished):
        if not endings:  # After an ending, an error is only its consequence.
            raise
    finally:
        alarm.cancel()
        with lock:
            ended_by = endings[0] if endings else None
            endings.append(Finished())  # A thread that was left behind gets no more values.
    if ended_by:
        raise ended_by
