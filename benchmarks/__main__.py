"""Run the benchmarks with `python -m benchmarks [PART ...]`. Each ratio compares things that are timed side by side."""

import importlib
import os
import platform
import sys

PARTS = ("engine", "small_calls", "startup", "files", "octave", "methods", "workbench", "waiting", "campaign")

if __name__ == "__main__":
    chosen = sys.argv[1:] or PARTS
    if not set(chosen) <= set(PARTS):
        sys.exit(f"The parts are: {', '.join(PARTS)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in chosen:
        print(f"\n== {part}", flush=True)
        importlib.import_module(f"benchmarks.{part}").main()
