"""This module reads dedomena.txt, the input of the RPROP comparison's program, and writes the files that it wrote."""

import math
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from gkls2py.errors import InputError
from gkls2py.files.results import text_lines
from gkls2py.files.text import decode_lines, parse_number, read_bytes
from gkls2py.support.atomic import replacing

if TYPE_CHECKING:
    from gkls2py.methods.driver import Run

FUNCTIONS = {
    "r": "rosenbrock",
    "b": "broyden_tridiagonal",
    "v": "variably_dimensioned",
    "n": "nazareth",
    "z": "zakharov",
    "t": "trigonometric",
    "d": "dixon_price",
}
METHODS = {"s": "sd", "d": "dfp", "b": "bfgs", "f": "fr", "p": "pr", "r": "rprop"}
SEARCHES = {"q": "quadratic", "c": "cubic", "g": "golden"}
FIRST_NOTICE = 20_000_000  # The user is first told when a file has grown to this many bytes.
STEMS = {"sd": "St-D", "dfp": "DFP", "bfgs": "BFGS", "fr": "Fl-R", "pr": "P-R", "rprop": "RPROP"}


class Job(NamedTuple):
    """A job is the run that a dedomena.txt asks for."""

    function: str
    method: str
    n: int
    tol: float
    options: dict[str, Any]


class _Values:
    """This hands out a file's values in their order, and names the line of one that is wrong."""

    def __init__(self, path: Path) -> None:
        self.path = path
        lines = (re.split("[#%]|//", line)[0] for line in decode_lines(read_bytes(path, 2**20), str(path)))
        words = ((n, word.strip("\"',")) for n, line in enumerate(lines, 1) for word in re.split(r"[\s;]+", line))
        self.left = [(n, word) for n, word in words if word][::-1]

    def take(self, what: str, wanted: str, read: Callable[[str], Any]) -> Any:
        if not self.left:
            raise InputError(f"{self.path} ends before {what}. Add a line with {wanted}.")
        line, word = self.left.pop()
        if (value := read(word)) is None:
            raise InputError(f"{self.path}, line {line}: {what} must be {wanted}; got {word[:30]!r}.")
        return value

    def key(self, what: str, choices: dict[str, Any]) -> Any:
        return self.take(what, f"one of {', '.join(choices)}", lambda word: choices.get(word.lower()))

    def number(self, what: str, rule: str, holds: Callable[[float], bool]) -> float:
        def read(word: str) -> float | None:
            value = parse_number(word)
            return value if value is not None and math.isfinite(value) and holds(value) else None

        return self.take(what, f"a number with {rule}", read)

    def count(self, what: str, least: int) -> int:
        # Only digits are taken, because 1.000 could be one or a thousand.
        def read(word: str) -> int | None:
            return int(word) if re.fullmatch("[0-9]{1,12}", word) and int(word) >= least else None

        return self.take(what, f"a whole number of at least {least}, in digits alone", read)


def read_job(path: Path) -> Job:
    """Return the job in a file. Which values it must hold depends on its method and its line search."""
    values = _Values(path)
    function = values.key("the function", FUNCTIONS)
    method = values.key("the method", METHODS)
    n = values.count("n", 2)
    tol = values.number("tol", "tol >= 0", lambda v: v >= 0)
    options: dict[str, Any] = {}
    if method == "rprop":
        options["max_step"] = values.number("cmax", "cmax > 0", lambda v: v > 0)
        options["min_step"] = values.number("cmin", "0 <= cmin <= cmax", lambda v: 0 <= v <= options["max_step"])
    else:
        options["scaling"] = values.key("scaling", {"y": True, "n": False})
        options["line_search"] = values.key("the search", SEARCHES)
        options["restart"] = values.count("the restart period R", 0)
        options["max_trials"] = values.count("the trial limit M", 1)
        options["sigma"] = values.number("sigma", "0 < sigma < 1", lambda v: 0 < v < 1)
        options["growth"] = values.number("tau", "tau >= 1", lambda v: v >= 1)
        if options["line_search"] == "golden":
            options["golden_ratio"] = values.number("c, which search g needs,", "0.5 < c < 1", lambda v: 0.5 < v < 1)
        options["min_cosine"] = values.number("B", "B > 0", lambda v: v > 0)
    if values.left:
        line, word = values.left[-1]
        raise InputError(f"{path}, line {line}: {word[:30]!r} is one value too many. Only search g has a line for c.")
    return Job(function, method, n, tol, options)


@contextmanager
def output_files(job: Job, folder: Path, vectors: bool) -> Iterator[Callable[["Run", bool], None]]:
    """Give a function that writes a run's progress to the legacy files. They appear only when the block ends.

    Call it at the start and after each iteration, and with True at the end. Without `vectors`, the files that hold a
    point or a gradient for each iteration stay empty.
    """
    next_notice = FIRST_NOTICE
    rprop = job.method == "rprop"
    stem = STEMS[job.method] + (" re" if job.options.get("restart") and job.method != "sd" else "")
    names = [f"{stem} J.txt", f"{stem} cpu time.txt", "shmeia.txt"]
    if rprop:  # Its points, its first value and its whole time have files of their own.
        names += ["shmeiaR.txt", "J.txt", "cpu time.txt"]
    with ExitStack() as stack:
        values, times, gradients, *own = (stack.enter_context(replacing(folder / name)) for name in names)

        def write(run: "Run", finished: bool) -> None:
            nonlocal next_notice
            seconds = f"{run.seconds!r}\n".encode()
            if finished:
                (own[2] if rprop else times).write(seconds)
                return
            (own[1] if rprop and run.k == 0 else values).write(f"{run.point.peek()!r}\n".encode())
            if run.k:
                times.write(seconds)
            if not vectors:
                return
            row, file = (run.point.x, own[0]) if rprop else (run.point.g, gradients)
            file.write(next(text_lines(row[None], " " if rprop and run.k == 0 else "\t")).encode())
            if file.tell() > next_notice:
                next_notice *= 4
                name = "shmeiaR.txt" if rprop else "shmeia.txt"
                notice = f"{name} has reached {file.tell() / 1e6:,.0f} MB and is growing. --no-vectors leaves it empty."
                warnings.warn(notice, stacklevel=2)

        yield write
