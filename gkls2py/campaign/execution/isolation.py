"""Gives each run of a user's Python code a process of its own, so that no run can see what another left behind.

The worker never imports the user's modules. It forks a child that does, which costs milliseconds.
"""

import importlib
import multiprocessing
import os
import sys
import time
import warnings
from contextlib import suppress
from dataclasses import replace
from typing import Any

import psutil

from gkls2py.campaign.execution.one_run import Send, perform
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.fingerprints import own_file, sources_of
from gkls2py.campaign.records import Outcome
from gkls2py.support.processes import descendants, end_processes, session_members
from gkls2py.user_code import standalone as user_modules

GRACE = 1.0  # seconds for a solver to return once its run is decided

_context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
_tried: set[str] = set()


def _child(task: Task, scratch: str, line: Any) -> None:
    multiprocessing.set_start_method(None, force=True)  # the choice is the solver's
    sys.dont_write_bytecode = True  # cached bytecode can miss a quick edit of a helper
    before = set(sys.modules)

    def send(kind: str, content: Any) -> None:
        new = [name for name in list(sys.modules) if name not in before and not name.startswith(user_modules.__name__)]
        files = {name: file for name in new if (file := own_file(name))} if kind == "outcome" else {}
        line.send((kind, content, files, [name for name in new if name not in files]))
        if kind == "outcome":
            line.recv()  # the worker first lists this process's children, while it is still their parent

    perform(task, scratch, send)


def _import_libraries(names: tuple[str, ...]) -> None:
    for name in names:
        if name not in _tried and name not in sys.modules:
            _tried.add(name)
            with suppress(Exception), warnings.catch_warnings(action="ignore"):
                importlib.import_module(name)


def perform_in_child(task: Task, scratch: str, send: Send) -> None:
    _import_libraries(task.solver.libraries)
    line, far_end = _context.Pipe()
    child = _context.Process(target=_child, args=(task, scratch, far_end))
    child.start()
    far_end.close()
    offspring = []
    outcome = None
    with line, suppress(EOFError, OSError):
        while outcome is None and (child.is_alive() or line.poll()):  # its own children can keep the pipe open
            if not line.poll(0.1):
                continue
            kind, content, files, libraries = line.recv()
            if kind == "outcome":
                offspring = descendants(child.pid)
                line.send(None)
                outcome = content = replace(
                    content, sources={**content.sources, **sources_of(files, task.solver.folder)}
                )
                if task.action == "observe":
                    content = replace(content, libraries=tuple(libraries))
            send(kind, content)

    deadline = time.monotonic() + GRACE
    while child.is_alive() and time.monotonic() < deadline:
        child.join(0.01)
    if child.is_alive():
        psutil.Process(child.pid).suspend()  # so that it starts no more
        end_processes([*descendants(child.pid), *offspring], patience=0.3)
        child.kill()
        child.join()
    end_processes([*offspring, *session_members(os.getpid())], patience=0.3)
    if outcome is None:
        send("outcome", Outcome("crashed", message=f"Its process ended with status {child.exitcode}."))
    child.close()
