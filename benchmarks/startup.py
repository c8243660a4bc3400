"""A new process's time to its first value."""

import os
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import best_times, in_new_process, show

FIRST_VALUE = "from gkls2py import GKLS; GKLS()([0.0, 0.0])"


def main():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "trivial.py").write_text("import numba\n@numba.njit(cache=True)\ndef one(x):\n    return x + 1\n")
        env = {**os.environ, "NUMBA_CACHE_DIR": folder, "PYTHONPATH": folder}
        codes = (FIRST_VALUE, f"{FIRST_VALUE}; GKLS()([[0, 0], [0, 0]])", "import trivial; trivial.one(1.0)")
        value, batch, trivial = (partial(in_new_process, code, env=env) for code in codes)
        first, first_batch, _ = best_times(value, batch, trivial, rounds=1)
        warm, least = best_times(value, trivial, rounds=9)
    show("first value, warm cache, in trivial numba programs", warm / least, most=1.5, detail=f"{warm:.2f} s")
    show("first value ever, compiling", first, "s", detail=f"the first batch ever: {first_batch:.1f} s")
