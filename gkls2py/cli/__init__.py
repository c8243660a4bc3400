"""This is the `gkls2py` command. It imports next to nothing, so that every later failure gets one clear line."""

import codecs
import os
import signal
import sys
import threading
import unicodedata
import warnings
from typing import Any, NoReturn

__all__ = ["main"]

INTERRUPTED = 130
_IN_ASCII = {
    "−": "-",
    "–": "-",
    "×": "x",
    "Δ": "Delta",
    "≤": "<=",
    "≥": ">=",
    "²": "^2",
    "±": "+-",
    "Σ": "sum",
    "≈": "~",
}


def _nearest_ascii(error: Any) -> tuple[str, int]:
    """Return a stand-in for a character that the console's encoding lacks."""
    character = error.object[error.start]
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _IN_ASCII.get(character) or bare or ascii(character).strip("'"), error.start + 1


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
    codecs.register_error("gkls2py-ascii", _nearest_ascii)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="gkls2py-ascii")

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
