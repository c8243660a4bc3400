"""This helper has a module of its own, so that a spawned process can import it."""

from contextlib import suppress

import numpy as np

from gkls2py.methods.solver_run import Finished
from gkls2py.user_code.shared_function import FinishedElsewhere


def call_and_tally(f, batches, received):
    """Call f, and count independently every value that it gives."""
    with suppress(Finished, FinishedElsewhere):
        for batch in batches:
            count = np.size(f(batch[0] if len(batch) == 1 else batch))
            with received.get_lock():
                received.value += count
