"""Any executable can be a solver. It prints points and reads their values, one line each way.

Its first line of input is `n seed budget lo1 hi1 ... lon hin`. A line of k·n numbers gets a line of k values. A line
that starts with `g` gets, for each point, the value and then the gradient. Its input is closed when the run is over.
"""

import os
import queue
import subprocess
import threading
import time
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from gkls2py.errors import InputError, missing_file
from gkls2py.files.text import MAX_LINE
from gkls2py.methods.contract import Method
from gkls2py.methods.solver_run import CountedFunction, solver_method
from gkls2py.user_code import stopping

FLUSH_HINT = (
    "It has printed no point. A program must flush its output, as fflush(stdout) does in C, or both sides wait."
)


def require_program(file: Path) -> None:
    if not file.is_file():
        raise missing_file(file)
    if file.suffix.lower() in (".bat", ".cmd") or not os.access(file, os.X_OK):  # Windows gives those two to a shell.
        raise InputError(f"{file} is no executable, and no .py or .m file. Build it, or allow it with chmod +x.")


def method(file: Path, arguments: Sequence[str], timeout: float) -> Method:
    """Return the program as a method. It is started with these arguments for each run, of at most `timeout` seconds."""
    require_program(file)

    def search(f: CountedFunction, bounds: Any, budget: float, seed: int) -> None:
        head = " ".join(map(repr, [len(bounds), seed, int(min(budget, 2**31 - 1)), *np.ravel(bounds).tolist()]))
        _run([str(file.absolute()), *arguments], head, f, timeout)

    return solver_method(file.stem, search)


class _Input:
    """A program's input, to which writing never waits, because the program may print on before it reads.

    Answers go straight into the pipe until that is full, and from then on through a thread. On Windows they always do.
    """

    def __init__(self, pipe: IO[bytes]) -> None:
        self.pipe = pipe
        self.backlog: queue.SimpleQueue | None = None
        if os.name == "posix":
            os.set_blocking(pipe.fileno(), False)

    def write(self, data: bytes) -> None:
        if self.backlog is None:
            try:
                data = data[os.write(self.pipe.fileno(), data) :] if os.name == "posix" else data
            except BlockingIOError:
                pass
            except OSError:  # The program has closed its input. What it printed before still counts.
                return
            if not data:
                return
            self.backlog = queue.SimpleQueue()
            threading.Thread(target=self._work_off, args=[self.backlog], daemon=True).start()
        self.backlog.put(data)

    def _work_off(self, backlog: queue.SimpleQueue) -> None:
        if os.name == "posix":
            os.set_blocking(self.pipe.fileno(), True)
        with suppress(OSError), self.pipe:
            for data in iter(backlog.get, None):
                self.pipe.write(data)
                self.pipe.flush()

    def close(self) -> None:
        self.backlog.put(None) if self.backlog else self.pipe.close()


def _run(command: list[str], head: str, f: CountedFunction, timeout: float) -> None:
    """Start the program, send it the first line `head`, answer its points, and see that it has ended."""
    name = Path(command[0]).name
    try:
        process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    except OSError as error:
        raise InputError(f"Cannot start {name}: {error.strerror}. Is it built for this computer?") from None
    watchdog = threading.Timer(min(timeout, 1e6), process.kill)
    watchdog.daemon = True
    watchdog.start()
    answers = _Input(process.stdin)
    try:
        answers.write(f"{head}\n".encode())
        for line in iter(partial(process.stdout.readline, MAX_LINE), b""):
            try:
                numbers = list(map(float, line.split()))
            except ValueError:
                numbers = []
            # One point is the usual case, and it must cost little more than the exchange of lines itself.
            answers.write(b"%r\n" % f.value(numbers) if len(numbers) == f.dim else _answer_any_line(line, name, f))
    except (Exception, KeyboardInterrupt):
        process.kill()
        raise
    finally:
        is_overdue = watchdog.finished.is_set()
        watchdog.cancel()
        answers.close()
        status = _wait_for_the_end(process, name)
    if is_overdue:
        raise InputError(f"{name} did not finish within {timeout:g} s. {'' if f.trials() else FLUSH_HINT}".strip())
    if status:
        raise InputError(f"{name} ended with status {status}.")


def _wait_for_the_end(process: Any, name: str) -> int:
    """Let a program clean up, and return its status. One that goes on printing is ignoring the end, and is killed."""
    ignoring_from = time.monotonic() + 4 * stopping.NOTICE

    def discard_output() -> None:
        late_reads = 0
        with process.stdout:
            while late_reads < 3 and process.stdout.read1():
                late_reads += time.monotonic() > ignoring_from
        if late_reads == 3:
            process.kill()

    threading.Thread(target=discard_output, daemon=True).start()
    try:
        return process.wait(stopping.CLEAN_UP)
    except subprocess.TimeoutExpired:
        warnings.warn(f"{name} {stopping.CUT_SHORT.format(stopping.CLEAN_UP)}", stacklevel=2)
        return 0
    finally:
        process.kill()
        process.wait()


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
