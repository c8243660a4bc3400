"""This measures the memory that reading a table takes."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import PEAK_MB, in_new_process, show


def peak(file):
    arguments = ["gkls2py", "eval", str(file), "-o", str(file.with_name("out.csv"))]
    code = f"import sys, atexit; sys.argv = {arguments}; atexit.register(lambda: print({PEAK_MB}))"
    return float(in_new_process(f"{code}; from gkls2py.cli import main; main()"))


def main():
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        for file, count in ((small, 5000), (large, 470_000)):
            np.savetxt(file, np.random.default_rng(0).uniform(-1, 1, (count, 2)), "%.17g", ",")
        peak(small)  # This compiles the kernels.
        size, extra = large.stat().st_size / 1e6, peak(large) - peak(small)
    show(
        "eval's memory beyond that for a small file, in file sizes", extra / size, most=4, detail=f"{size:.0f} MB file"
    )
