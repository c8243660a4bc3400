"""Runs each task in a worker process, and replaces a worker that hangs or dies. The same on one computer or on Dask."""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from typing import Any

from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.records import Outcome
from gkls2py.errors import SetupError
from gkls2py.gkls.threads import THREADS_VARIABLE
from gkls2py.support.processes import descendants, end_processes, session_members

STARTUP_LIMIT = 300.0  # seconds for imports, and for compiling on a first-ever run
GRACE = 4.0  # seconds for a worker to end a run that is decided or out of time
ONE_THREAD = (THREADS_VARIABLE, *(f"{name}_NUM_THREADS" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")))
_START = (
    "import sys; sys.path[:] = sys.argv[2:]; from gkls2py.campaign.execution.worker import serve; serve(sys.argv[1])"
)


class Worker:
    def __init__(self) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="gkls2py-", ignore_cleanup_errors=True)
        folder = self.scratch.name
        self.process: Any = subprocess.Popen(
            [sys.executable, "-c", _START, folder, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **dict.fromkeys(ONE_THREAD, "1"), "OCT2PY_TEMP_DIR": folder, "TMPDIR": folder},
            start_new_session=True,  # Ctrl-C is for the campaign, which then ends its workers
        )
        self.inbox: queue.SimpleQueue = queue.SimpleQueue()
        self.is_idle = True
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        with self.process.stdout as answers, suppress(Exception):
            while True:
                self.inbox.put(pickle.load(answers))
        self.inbox.put(("died", None))

    def _receive(self, seconds: float) -> tuple[str, Any]:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            with suppress(queue.Empty):
                return self.inbox.get(timeout=min(left, 0.5))
            if self.process.poll() is not None and self.inbox.empty():  # its own children can keep the pipe open
                return "died", None
        return "silent", None

    def perform(self, task: Task) -> Outcome:
        self.is_idle = False
        limit = task.options.time_limit
        with suppress(OSError, ValueError):
            pickle.dump(task, self.process.stdin)
            self.process.stdin.flush()
        kind, outcome = self._receive(STARTUP_LIMIT)
        started = time.monotonic()
        if kind == "started":
            # A run ends itself at the limit if it can. On a scalable function its watcher's time comes on top.
            kind, outcome = self._receive(GRACE + (2 * limit if isinstance(task.group, ScalableProblem) else limit))
        if kind == "outcome":
            self.is_idle = self._receive(GRACE)[0] == "idle"
            return outcome
        seconds = time.monotonic() - started
        if kind == "silent":
            return Outcome("timeout", 0, seconds, f"It ran past the time limit of {limit:g} s.", time_limit=limit)
        self.close()
        return Outcome("crashed", 0, seconds, f"Its process ended with status {self.process.returncode}.")

    def close(self) -> None:
        if self.process.returncode is None:  # until it is waited for, no other process can have its id
            end_processes([*descendants(self.process.pid), *session_members(self.process.pid)])
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()
        self.scratch.cleanup()


class WorkerPool:
    """As many workers as there are threads that ask."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.closed = False
        self.everyone: set[Worker] = set()
        self.idle: list[Worker] = []

    def perform(self, task: Task) -> Outcome:
        with self.lock:
            if self.closed:
                raise SetupError("The campaign has ended.")
            self.idle = [worker for worker in self.idle if worker.process.poll() is None]
            worker = self.idle.pop() if self.idle else Worker()
            self.everyone.add(worker)
        outcome = worker.perform(task)
        with self.lock:
            if self.closed:  # so the worker did not crash
                raise SetupError("The campaign has ended.")
            if worker.is_idle:
                self.idle.append(worker)
            else:
                self.everyone.remove(worker)
                worker.close()
        return outcome

    def close(self) -> None:
        with self.lock:
            self.closed = True
            while self.everyone:
                self.everyone.pop().close()


_pools: dict[str, WorkerPool] = {}


def perform(campaign: str, task: Task) -> Outcome:
    pool = _pools.setdefault(campaign, WorkerPool())
    outcome = pool.perform(task)
    # A worker that was killed from outside is not the solver's failure, so a crash has to happen twice.
    return pool.perform(task) if outcome.status == "crashed" else outcome


def dismiss(campaign: str) -> None:
    """The pool stays listed, as closed, so that a task still on its way starts no new worker."""
    _pools.setdefault(campaign, WorkerPool()).close()


@atexit.register
def _dismiss_all() -> None:
    for pool in list(_pools.values()):
        pool.close()
