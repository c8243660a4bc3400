"""The inside of a worker process, where a crash or a hang costs one run and nothing else.

It reads a task from standard input and answers on standard output with ("started", None), then ("outcome", Outcome)
as soon as that is known, and at last "idle" or, where it should be replaced, "worn".
"""

import os
import pickle
import queue
import shutil
import sys
import threading
from contextlib import suppress
from functools import cache
from typing import Any, BinaryIO

import psutil

from gkls2py.campaign.execution.isolation import perform_in_child
from gkls2py.campaign.execution.loading import load_method
from gkls2py.campaign.execution.one_run import Send, perform, runs_in_octave
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError, SetupError
from gkls2py.gkls.function import warm_up
from gkls2py.methods.contract import Method
from gkls2py.support.processes import descendants, end_processes, session_members

MOST_GROWTH = 2**29  # bytes; SciPy's DIRECT, for one, leaks its work space whenever a run ends it


def _listen(source: BinaryIO, inbox: queue.SimpleQueue, scratch: str) -> None:
    try:
        while True:
            inbox.put(pickle.load(source))
    finally:  # the campaign has ended, perhaps by kill -9
        end_processes([*descendants(os.getpid()), *session_members(os.getpid())])
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(0)


@cache
def _octave_method(solver: Solver, scratch: str) -> Method | None:
    """None for a file with a fault, which the run's own process then reports."""
    with suppress(InputError, SetupError):
        return load_method(solver, scratch)
    return None


def _dispatch(task: Task, scratch: str, send: Send) -> None:
    if task.solver.kind == "octave":
        method = _octave_method(task.solver, scratch)
        if method and (task.action == "check" or runs_in_octave(task, method)):
            perform(task, scratch, send, method)
            return
    if isinstance(task.group, GklsClass) and task.action != "check":
        warm_up(task.options.kind)
    if task.solver.is_built_in:
        method = load_method(task.solver, scratch)
        if method.warm_up:
            method.warm_up()
        perform(task, scratch, send, method)
    else:
        perform_in_child(task, scratch, send)


def serve(scratch: str) -> None:
    # What a solver prints goes to standard error, and what it reads is nothing.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr

    def send(kind: str, content: Any) -> None:
        pickle.dump((kind, content), answers)
        answers.flush()

    inbox: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox, scratch), daemon=True).start()
    process = psutil.Process()
    fresh = None
    while True:
        _dispatch(inbox.get(), scratch, send)
        size = process.memory_info().rss
        fresh = fresh or size
        send("worn" if size > fresh + MOST_GROWTH else "idle", None)
