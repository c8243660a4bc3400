"""The progress bar of a campaign."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Yield a callback that takes the numbers of finished and of all runs. A terminal or a notebook shows them."""
    if "ipykernel" in sys.modules and (shell := sys.modules["IPython"].get_ipython()) and hasattr(shell, "kernel"):
        yield _line_in_place()  # The library rich would need ipywidgets there.
    elif sys.stderr and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True)) as bar:
            runs = bar.add_task("runs", total=None)
            yield lambda done, total: bar.update(runs, completed=done, total=total)
    else:
        yield lambda done, total: None


def _line_in_place() -> Callable[[int, int], None]:
    """Return a function that rewrites one line of a notebook, at most once for each percent."""
    shown = -1

    def show(done: int, total: int) -> None:
        nonlocal shown
        if (percent := 100 * done // total) != shown:
            shown = percent
            print(f"\r{done} of {total} runs", end="\n" if done == total else "", flush=True)

    return show
