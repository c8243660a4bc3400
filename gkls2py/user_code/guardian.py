"""A guardian starts a host, and sees to it that nothing of the host outlives the host or its campaign.

A thread in the host could not do that, because a solver's compiled code may never let it run. The arguments are the
campaign's process number, the host's scratch folder, and the host's command.
"""

import os
import shutil
import subprocess
import sys
from contextlib import suppress

import psutil

from gkls2py.support.processes import adopt_orphans, descendants, end_processes, is_alive, session_members


def main() -> None:
    """Start the host, wait until it or the campaign has ended, clear up, and exit with the host's status."""
    campaign_pid, scratch, *command = sys.argv[1:]
    adopt_orphans()
    host = subprocess.Popen(command, stdin=0, stdout=1, stderr=2)
    with suppress(psutil.Error):
        campaign = psutil.Process(int(campaign_pid))
        while host.poll() is None and is_alive(campaign):
            with suppress(subprocess.TimeoutExpired):
                host.wait(0.25)
    end_processes([*descendants(os.getpid()), *session_members(os.getpid())])
    shutil.rmtree(scratch, ignore_errors=True)
    status = host.wait()
    os._exit(status if 0 <= status < 2**31 else 128 + abs(status) % 128)  # A signal is given as a shell would give it.
