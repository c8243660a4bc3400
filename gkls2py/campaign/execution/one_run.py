"""One task from start to outcome, in whichever process it was given to."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from gkls2py.campaign.execution import gkls_run, octave_run, scalable_run
from gkls2py.campaign.execution.loading import load_method, local_file
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.records import OUT_OF_TIME, Outcome
from gkls2py.methods.adapters.user_function import seeded_globally
from gkls2py.methods.contract import Method
from gkls2py.user_code.python import error_message

Send = Callable[[str, Any], None]


def runs_in_octave(task: Task, method: Method) -> bool:
    is_plain_solver = task.solver.kind == "octave" and method.search is not None and not task.solver.options
    return is_plain_solver and isinstance(task.group, GklsClass)


def perform(task: Task, scratch: str, send: Send, method: Method | None = None) -> None:
    """Sends ("started", None) once the time limit applies, and one ("outcome", Outcome) as soon as that is known."""
    started, first = time.perf_counter(), threading.Lock()

    def report(outcome: Outcome) -> None:
        if first.acquire(blocking=False):
            limit = task.options.time_limit if outcome.status in OUT_OF_TIME else None
            seconds = outcome.seconds or time.perf_counter() - started
            send("outcome", replace(outcome, seconds=seconds, time_limit=limit))

    try:
        if method is None:
            with seeded_globally(task.seed):  # for what the user's modules draw as they are imported
                method = load_method(task.solver, scratch)
        if task.action == "check":
            report(_check(task, method))
            return
        send("started", None)
        started = time.perf_counter()
        if runs_in_octave(task, method):
            octave_run.run(task, local_file(task.solver, scratch), Path(scratch, "outcome.mat"), report)
        elif isinstance(task.group, GklsClass):
            gkls_run.run(task, method, report)
        else:
            report(scalable_run.run(task, method))
    except BaseException as error:
        report(Outcome("error", message=error_message(error, task.solver.path)))


def _check(task: Task, method: Method) -> Outcome:
    """Shows a mistake in a user's solver before anything is stored."""
    method.check(dict(task.solver.options))
    if isinstance(task.group, GklsClass):
        method.require_fit(task.group.dim)
    return Outcome("ready" if method.is_global else "local", declared_stochastic=method.stochastic)
