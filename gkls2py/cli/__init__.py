"""The `gkls2py` command. It imports next to nothing, so that every later failure gets one clear line."""

import gc
import os
import signal
import sys
import threading
import warnings
from typing import NoReturn

from gkls2py.support.console import NEAREST_ASCII

__all__ = ["main"]

INTERRUPTED = 130


def _fail(message: str, status: int) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(status)


def _run() -> None:
    """Run the command, with each warning and each error that a user can cause as one line."""
    from gkls2py.cli.app import app
    from gkls2py.errors import InputError, SetupError

    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
            app(prog_name="gkls2py")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (InputError, SetupError, OSError) as error:
        _fail(f"Error: {error}", 2)


def main() -> None:
    """Run the command. Ctrl-C and a lack of memory end it with a message, and without a traceback."""
    gc.set_threshold(20_000)  # Frequent searches for cycles slow down the import of the large libraries.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=NEAREST_ASCII)

    # A compiled module that is interrupted as it loads raises an error of its own, so the signal itself is noted.
    interrupts = []

    def note_interrupt(*_: object) -> None:
        interrupts.append(True)
        raise KeyboardInterrupt

    is_main = threading.current_thread() is threading.main_thread()
    listening = is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if listening:
        signal.signal(signal.SIGINT, note_interrupt)
    try:
        _run()
    except MemoryError as error:
        _fail(f"Error: out of memory{f' ({error})' if str(error) else ''}. Try a smaller problem.", 2)
    except SystemExit as ending:
        if ending.code == INTERRUPTED:
            _fail(" ".join(["Interrupted.", *getattr(ending, "__notes__", ())]), INTERRUPTED)
        raise
    except BaseException as error:
        if interrupts or isinstance(error, KeyboardInterrupt):
            _fail("Interrupted.", INTERRUPTED)
        raise
    finally:
        if listening:
            signal.signal(signal.SIGINT, signal.default_int_handler)
