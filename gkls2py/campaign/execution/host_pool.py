"""This module gives each task to a host of its solver, and replaces a host that hangs or dies.

This runs in the threads of the campaign's own process, or in those of a Dask worker.
"""

import atexit
import threading
import time

from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.records import Outcome
from gkls2py.errors import SetupError
from gkls2py.user_code.host import Host

STARTUP_LIMIT = 600.0  # A host has this many seconds to import and compile before a run.
GRACE = 3.0  # It has this many to end a run that is decided or out of time.
KEPT_FOR_EACH_THREAD = 3  # Idle hosts beyond this are closed, because each holds its libraries in memory.
WORKER = "gkls2py.campaign.execution.in_host:perform"  # It goes by name, so that only the hosts have to import it.


def _perform_in(host: Host, task: Task) -> tuple[Outcome, bool]:
    """Send a task to a host, and return its outcome and whether the host can take another."""
    limit = task.options.time_limit
    # A run ends itself at the limit if it can. On a scalable function the time to record its history comes on top.
    timeout = GRACE + (2 * limit if isinstance(task.group, ScalableProblem) else limit)
    host.send(task)
    kind, outcome = host.receive(STARTUP_LIMIT)
    started = time.monotonic()
    while kind == "started":  # The host says so again if the loading of a kernel has held the run up.
        kind, outcome = host.receive(timeout)
    if kind == "outcome":
        return outcome, host.receive(GRACE)[0] == "idle"
    seconds = time.monotonic() - started
    if kind == "silent":
        return Outcome("timeout", 0, seconds, task.out_of_time, time_limit=limit), False
    return Outcome("crashed", 0, seconds, f"Its process ended with status {host.exit_status()}."), False


class HostPool:
    """This holds the hosts of one campaign in this process. Each serves one solver, or all of the built-in methods."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.is_closed = False
        self.busy: set[Host] = set()
        self.idle: list[tuple[str, Host]] = []  # The one that was used last comes last.
        self.most_busy = 1

    def perform(self, task: Task) -> Outcome:
        """Make one run in an idle host of its solver, or else in a new one."""
        owner = "" if task.solver.is_built_in else task.solver.label
        host = self._take(owner)
        outcome, is_reusable = _perform_in(host, task)
        with self.lock:
            self._require_open()  # If the pool was closed, the host did not crash by itself.
            self.busy.remove(host)
            to_close = [] if is_reusable else [host]
            if is_reusable:
                self.idle.append((owner, host))
            if len(self.idle) > KEPT_FOR_EACH_THREAD * self.most_busy:
                to_close.append(self.idle.pop(0)[1])
            for one in to_close:
                one.close()
        return outcome

    def _take(self, owner: str) -> Host:
        """Return a host for this solver's label, and mark it as busy. The built-in methods share the empty label."""
        with self.lock:
            self._require_open()
            waiting = [entry for entry in self.idle if entry[0] == owner]
            if waiting:
                self.idle.remove(waiting[-1])
            host = waiting[-1][1] if waiting else Host(WORKER)
            self.busy.add(host)
            self.most_busy = max(self.most_busy, len(self.busy))
        return host

    def _require_open(self) -> None:
        if self.is_closed:
            raise SetupError("The campaign has ended.")

    def close(self) -> None:
        with self.lock:
            self.is_closed = True
            for host in [*self.busy, *(host for _, host in self.idle)]:
                host.close()
            self.busy.clear()
            self.idle.clear()


_pools: dict[str, HostPool] = {}


def perform(campaign: str, task: Task) -> Outcome:
    """Make one run. A host that was killed from outside is not the solver's failure, so a crash must happen twice."""
    pool = _pools.setdefault(campaign, HostPool())
    outcome = pool.perform(task)
    return pool.perform(task) if outcome.status == "crashed" else outcome


def close_hosts(campaign: str) -> None:
    """End a campaign's hosts. Its pool stays listed as closed, so that a task still on its way starts no new one."""
    _pools.setdefault(campaign, HostPool()).close()


@atexit.register
def _close_all_hosts() -> None:
    for pool in list(_pools.values()):
        pool.close()
