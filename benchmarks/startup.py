"""This measures how long a new process takes to give its first value."""

import os
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import best_times, in_new_process, show

FIRST_VALUE = "from gkls2py import GKLS; GKLS()([0.0, 0.0])"
FIRST_BATCH = "import numpy; from gkls2py import GKLS; GKLS()(numpy.zeros((100_000, 2)))"
EXAMPLE = """
import numpy as np
from matlab_compat import gkls2matlab2
x, y = np.meshgrid(np.linspace(-1, 1, 6), np.linspace(-1, 1, 6))
gkls2matlab2(5, -1, 0.8, 0.4, "D2_func", 38, x, y)"""
INFO = "import sys; from gkls2py.cli import main; sys.argv[1:] = ['info']; main()"
TRIVIAL = "import trivial; trivial.one(1.0)"


def main():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "trivial.py").write_text("import numba\n@numba.njit(cache=True)\ndef one(x):\n    return x + 1\n")

        def with_cache(code, cache=None):
            cache = cache or tempfile.mkdtemp(dir=folder)
            in_new_process(code, env={**os.environ, "NUMBA_CACHE_DIR": cache, "PYTHONPATH": folder})

        trivial, example, info = best_times(*(partial(with_cache, code) for code in (TRIVIAL, EXAMPLE, INFO)))
        for what, seconds in (("the 6 × 6 example", example), ("gkls2py info", info)):
            show(
                f"first ever {what}, in trivial numba programs", seconds / trivial, most=2.5, detail=f"{seconds:.2f} s"
            )
        with_cache(FIRST_BATCH, folder)
        trivial, value, batch = best_times(
            *(partial(with_cache, c, folder) for c in (TRIVIAL, FIRST_VALUE, FIRST_BATCH))
        )
        for what, seconds in (("value", value), ("batch", batch)):
            show(
                f"first {what}, warm cache, in trivial numba programs",
                seconds / trivial,
                most=1.5,
                detail=f"{seconds:.2f} s",
            )
