import subprocess
import sys
import time

import numpy as np


def best_times(*works, rounds=5):
    """Return the least seconds of each piece of work. They take turns, so that a busy moment hits them alike."""
    times = np.empty((rounds, len(works)))
    for row in times:
        for i, work in enumerate(works):
            started = time.perf_counter()
            work()
            row[i] = time.perf_counter() - started
    return times.min(axis=0)


def in_new_process(code, **options):
    return subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True, **options).stdout


# This is for code in a new process. getrusage would report the parent's peak where that is higher.
PEAK_MB = "int(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1]) * 1024 / 1e6"


def show(what, figure, unit="×", least=None, most=None, detail=""):
    target, met = (
        (f"≥ {least:g}", figure >= least) if least else (f"≤ {most:g}", figure <= most) if most else ("", None)
    )
    verdict = {True: "met", False: "MISSED", None: ""}[None if met is None else bool(met)]
    number = f"{figure:,.0f}" if figure >= 100 else f"{figure:.3g}"
    print(f"{what:58} {number:>7} {unit:3} {target:8} {verdict:7} {detail}".rstrip(), flush=True)
