"""The commands share these ways of printing."""

import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from gkls2py.files.table_formats import aligned


def examples(*lines: str) -> str:
    # The character \b stops the help formatter from joining the lines.
    return "\b\nExamples:\n" + "\n".join(f"  gkls2py {line}" for line in lines)


def warn_of_unused(situation: str, flags: Mapping[str, bool]) -> None:
    """Say which of the given flags have no effect. They are not refused, because released scripts may pass them."""
    if unused := [flag for flag, is_given in flags.items() if is_given]:
        verb = "has" if len(unused) == 1 else "have"
        warnings.warn(f"{' and '.join(unused)} {verb} no effect {situation}.", stacklevel=2)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> None:
    print(aligned(header, rows, left))


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Give a function that shows progress on standard error: in place on a terminal, or now and then in a log."""
    live = sys.stderr.isatty()
    width = 0
    due = time.monotonic() + (0.5 if live else 5)

    def show(news: str) -> None:
        nonlocal due, width
        if time.monotonic() >= due:
            due = time.monotonic() + (0.1 if live else 5)
            width = max(width, len(news))
            print(f"\r{news:{width}}" if live else news, end="" if live else "\n", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if live and width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
