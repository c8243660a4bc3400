"""This module finds and ends the processes that we started, and no others."""

import ctypes
import os
import sys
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
    """Return the other processes of a session that we began. Unlike descendants, they include the orphans."""
    members = []
    for pid in psutil.pids() if hasattr(os, "getsid") else ():
        with suppress(OSError, psutil.Error):
            if pid != leader and pid > 0 and os.getsid(pid) == leader:
                members.append(psutil.Process(pid))
    return members


def is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False


def end_processes(processes: Iterable[psutil.Process], grace: float = 0.0) -> None:
    """Kill these processes.

    With some seconds of grace they are first asked to end, so that a pool's resource tracker can still tidy up.
    """
    alive = list(filter(is_alive, processes))
    deadline = time.monotonic() + grace
    for process in alive if grace else ():
        with suppress(psutil.Error):
            process.terminate()
    while any(map(is_alive, alive)) and time.monotonic() < deadline:
        time.sleep(0.005)
    for process in alive:
        with suppress(psutil.Error):
            process.kill()


def has_children() -> bool:
    """Say whether this process has a child. Outside Windows that is far quicker than listing them."""
    if sys.platform == "win32":
        return bool(psutil.Process().children())
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:  # This clears away children that have ended.
            pass
    except ChildProcessError:
        return False
    return True


def adopt_orphans() -> None:
    """Stay responsible for all that this process starts, even for processes whose own parent ends.

    On Linux such orphans become our children. On Windows they join a job that the system ends when we end. On macOS
    they can still be found by their session, unless they have begun their own.
    """
    if sys.platform == "linux":
        set_child_subreaper = 36
        ctypes.CDLL(None).prctl(set_child_subreaper, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    elif sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # This is JOBOBJECT_EXTENDED_LIMIT_INFORMATION on 64 bits, in which only the flags at byte 16 are set.
        limits = (ctypes.c_uint32 * 36)()
        kill_on_job_close = 0x2000
        limits[4] = kill_on_job_close
        extended_limit_information = 9
        kernel.SetInformationJobObject(job, extended_limit_information, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
