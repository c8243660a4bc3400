"""Any executable can be a solver. It prints points and reads their values, one line each way.

Its first line of input is `n seed budget lo1 hi1 ... lon hin`. A line of k·n numbers gets a line of k values. A line
that starts with `g` gets, for each point, the value and then the gradient. Its input is closed when the run is over.
"""

import os
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.errors import InputError, missing_file
from gkls2py.files.text import MAX_LINE
from gkls2py.methods.contract import Method
from gkls2py.user_code.function_method import from_function

FLUSH_HINT = "A program must flush its output after each line, as fflush(stdout) does in C, or both sides wait."
GRACE = 1.0  # A program has this many seconds to end once its input is closed.


def require_program(file: Path) -> None:
    if not file.is_file():
        raise missing_file(file)
    if file.suffix.lower() in (".bat", ".cmd") or not os.access(file, os.X_OK):  # Windows gives those two to a shell.
        raise InputError(f"{file} is no executable, and no .py or .m file. Build it, or allow it with chmod +x.")


def method(file: Path, arguments: Sequence[str], timeout: float) -> Method:
    """Return the program as a method. It is started with these arguments for each run, of at most `timeout` seconds."""
    require_program(file)

    def solve(f: Any, bounds: Any, seed: int, budget: int) -> None:
        head = " ".join(map(repr, [len(bounds), seed, int(budget), *np.ravel(bounds).tolist()]))
        _run([str(file.absolute()), *arguments], head, f, timeout)

    return from_function(solve, "solver", file.stem)


def _run(command: list[str], head: str, f: Any, timeout: float) -> None:
    """Start the program, send it the first line `head`, answer its points, and see that it has ended."""
    name = Path(command[0]).name
    try:
        process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    except OSError as error:
        raise InputError(f"Cannot start {name}: {error.strerror}. Is it built for this computer?") from None
    watchdog = threading.Timer(min(timeout, 1e6), process.kill)
    watchdog.daemon = True
    watchdog.start()
    try:
        _answer_lines(process, name, head, f)
    finally:
        is_overdue = watchdog.finished.is_set()
        watchdog.cancel()
        with suppress(OSError):
            process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            process.wait(GRACE)
        status = process.poll()
        process.kill()
        process.wait()
        process.stdout.close()
    if is_overdue:
        raise InputError(f"{name} did not finish within {timeout:g} s. {FLUSH_HINT}")
    if status:
        raise InputError(f"{name} ended with status {status}.")


def _answer_lines(process: Any, name: str, head: str, f: Any) -> None:
    """Answer the program's lines until it stops printing or reading."""
    dim = f.dim
    write = process.stdin.write
    flush = process.stdin.flush
    lines = iter(partial(process.stdout.readline, MAX_LINE), b"")
    answer = f"{head}\n".encode()
    while True:
        try:
            write(answer)
            flush()
        except OSError:  # The program has closed its input. What it printed before still counts.
            write = flush = lambda *_: None
        if (line := next(lines, None)) is None:
            return
        try:
            numbers = list(map(float, line.split()))
        except ValueError:
            numbers = []
        # One point is the usual case, and it must cost little more than the exchange of lines itself.
        answer = b"%r\n" % f(numbers) if len(numbers) == dim else _answer_any_line(line, name, f)


def _answer_any_line(line: bytes, name: str, f: Any) -> bytes:
    """Return the answer to a line with a batch or a request for gradients, or refuse any other line."""
    wants_gradient = line.lstrip().startswith(b"g")
    try:
        points = np.array(list(map(float, line.lstrip()[wants_gradient:].split()))).reshape(-1, f.dim)
    except ValueError:
        points = np.empty((0, f.dim))
    if not len(points) or len(line) == MAX_LINE:
        raise InputError(
            f"{name} printed {line.decode(errors='replace').strip()[:200]!r}, which is not one or more points of "
            f"{f.dim} numbers. Print anything else to standard error."
        )
    results = np.column_stack([f(points), f.gradient(points)]) if wants_gradient else f(points)
    return f"{' '.join(map(repr, results.ravel().tolist()))}\n".encode()
