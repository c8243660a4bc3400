"""Finding and ending the processes that we started, and no others."""

import os
import time
from collections.abc import Iterable
from contextlib import suppress

import psutil


def descendants(pid: int) -> list[psutil.Process]:
    try:
        return psutil.Process(pid).children(recursive=True)
    except psutil.Error:
        return []


def session_members(leader: int) -> list[psutil.Process]:
    """The other processes in a session that we began. Unlike its leader's descendants, they include the orphans."""
    members = []
    for pid in psutil.pids() if hasattr(os, "getsid") else ():
        with suppress(OSError, psutil.Error):
            if pid != leader and pid > 0 and os.getsid(pid) == leader:
                members.append(psutil.Process(pid))
    return members


def _is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False


def end_processes(processes: Iterable[psutil.Process], patience: float = 0.0) -> None:
    """With patience they are first asked, so that a pool's resource tracker can outlive the pool and tidy up."""
    alive = list(filter(_is_alive, processes))
    deadline = time.monotonic() + patience
    for process in alive if patience else ():
        with suppress(psutil.Error):
            process.terminate()
    while any(map(_is_alive, alive)) and time.monotonic() < deadline:
        time.sleep(0.005)
    for process in alive:
        with suppress(psutil.Error):
            process.kill()
