"""The inside of a worker process. Solvers run here, where a crash or a hang costs one run and nothing else.

It reads (action, task) from standard input and answers on standard output with ("started", None), then
("outcome", fields) as soon as that is known, and ("idle", None) once the solver has let go.
"""

import os
import pickle
import queue
import shutil
import sys
import threading
import time
from pathlib import Path
from typing import Any, BinaryIO

import psutil

from gkls2py.campaign.plan import Task, is_scalable
from gkls2py.campaign.running import gkls_run, scalable_run
from gkls2py.campaign.running.supervisor import end_processes
from gkls2py.errors import InputError, SetupError
from gkls2py.files.python_source import explain


def _listen(source: BinaryIO, inbox: queue.SimpleQueue, scratch: str) -> None:
    try:
        while True:
            inbox.put(pickle.load(source))
    finally:  # the campaign has ended, perhaps by kill -9
        end_processes(psutil.Process().children(recursive=True))
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(0)


def _perform(action: str, task: Task, scratch: str, answers: BinaryIO) -> None:
    started, decided = time.perf_counter(), False

    def send(kind: str, content: Any = None) -> None:
        pickle.dump((kind, content), answers)
        answers.flush()

    def verdict(status: str, trials: int, **more: Any) -> None:
        nonlocal decided
        if not decided:
            decided = True
            send("outcome", {"status": status, "trials": trials, "seconds": time.perf_counter() - started, **more})

    try:
        gkls_run.check(task.solver, scratch)
        if action == "check":
            verdict("ready", 0)
        else:
            run = (scalable_run if is_scalable(task.group) else gkls_run).prepare(task, scratch, verdict)
            send("started")
            started = time.perf_counter()
            run()
    except BaseException as error:
        file = Path(task.solver.path) if task.solver.path else None
        message = str(error) if isinstance(error, InputError | SetupError) else explain(error, file)
        verdict("error", 0, message=message[:500])
    send("idle")


def serve(scratch: str) -> None:
    # What a solver prints goes to standard error, and what it reads is nothing.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    inbox: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox, scratch), daemon=True).start()
    while True:
        action, task = inbox.get()
        _perform(action, task, scratch, answers)
