"""The program that runs in a host. It reads pickled requests, and answers on standard output.

After the handler's own messages on a request it sends "idle". It sends "replace me" instead if the run has left a
thread behind, or if its memory has grown too much.
"""

import multiprocessing
import os
import pickle
import pkgutil
import sys
import threading
import time
from contextlib import suppress
from typing import Any

import psutil

from gkls2py.support.processes import adopt_orphans, descendants, end_processes, has_children
from gkls2py.user_code import stopping
from gkls2py.user_code.sockets import keep_sockets_in

MOST_GROWTH = 2**29  # This is in bytes. SciPy's DIRECT, for one, leaks its work space whenever a run ends it.
THREAD_GRACE = 0.3  # A thread has this many seconds to end after its run.


def main() -> None:
    """Serve requests until the campaign closes the pipe."""
    # What a solver prints goes to standard error, and what it reads is nothing.
    requests = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    sending = threading.Lock()
    own_pid = os.getpid()

    def send(kind: str, content: Any = None) -> None:
        if os.getpid() != own_pid:  # A solver has forked, and its child has returned to us.
            os._exit(0)
        with sending:
            answers.write(pickle.dumps((kind, content)))
            answers.flush()

    adopt_orphans()
    stopping.may_exit = True
    process = psutil.Process()
    home = os.getcwd()
    first_size = None
    with suppress(EOFError, BrokenPipeError):  # The campaign has ended.
        handler_name, scratch = pickle.load(requests)
        handler = pkgutil.resolve_name(handler_name)
        keep_sockets_in(scratch)
        sys.dont_write_bytecode = True  # Cached bytecode goes by whole seconds, and would miss a quick edit.
        while True:
            leaves_helpers = handler(pickle.load(requests), send, scratch)
            os.chdir(home)
            multiprocessing.set_start_method(None, force=True)  # The next run may choose again.
            is_clean = leaves_helpers or _end_leftovers(process)
            size = process.memory_info().rss
            first_size = first_size or size
            send("idle" if is_clean and size <= first_size + MOST_GROWTH else "replace me")
    os._exit(0)


def _end_leftovers(host: psutil.Process) -> bool:
    """End the processes that a run has left, and say whether its threads have ended too."""
    if has_children():
        helpers = [child for child in host.children() if _is_multiprocessings_own(child)]
        end_processes([process for process in descendants(host.pid) if process not in helpers], grace=0.3)
    deadline = time.monotonic() + THREAD_GRACE
    while threading.active_count() > 1 and time.monotonic() < deadline:
        time.sleep(0.0005)
    return threading.active_count() == 1


def _is_multiprocessings_own(child: psutil.Process) -> bool:
    """Say whether a child is a resource tracker or a fork server. Those serve every later pool too, and so stay."""
    with suppress(psutil.Error):
        return any(f"{name} import main" in " ".join(child.cmdline()) for name in ("resource_tracker", "forkserver"))
    return False
