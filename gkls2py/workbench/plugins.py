"""The user's own algorithms and objectives. The page names them by file name, and only ever looks those names up."""

import ctypes
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from gkls2py.errors import InputError, SetupError
from gkls2py.files.python_source import load_module
from gkls2py.files.text import decode_lines, read_bytes
from gkls2py.methods.contract import Method
from gkls2py.octave.session import call
from gkls2py.problems import Problem
from gkls2py.user_files import method_in, problem_in

PATIENCE = 20.0  # seconds for any one piece of a plugin's work
_SIGNATURE = re.compile(r"^\s*function\s+\[?\s*(\w+)[^=\n]*=\s*\w+\s*\(\s*(\w+)\s*\)", re.MULTILINE)


class Plugin(NamedTuple):
    method: Method | None = None
    problem: Problem | None = None
    error: str = ""


class _Overdue(BaseException):
    pass


@contextmanager
def time_limit(what: str) -> Iterator[None]:
    """End Python code that runs away. Signals reach the main thread only, and requests run on others."""
    arguments = ctypes.c_ulong(threading.get_ident()), ctypes.py_object(_Overdue)
    timer = threading.Timer(1.25 * PATIENCE, ctypes.pythonapi.PyThreadState_SetAsyncExc, arguments)
    timer.daemon = True
    timer.start()
    try:
        yield
    except _Overdue:
        raise InputError(f"{what} did not finish within {PATIENCE:g} s. Look for an endless loop.") from None
    finally:
        timer.cancel()


def scan(folder: Path | None) -> dict[str, Plugin]:
    """A file is loaded again once it has changed. Names that start with _ or . are helpers, and left out."""
    files = sorted(file for suffix in ("py", "m") for file in folder.glob(f"[!_.]*.{suffix}")) if folder else []
    return {file.name: _load(file, file.stat().st_mtime_ns) for file in files if file.is_file()}


@lru_cache(256)
def _load(file: Path, _version: int) -> Plugin:
    try:
        with time_limit(file.name):
            is_method, is_problem = _roles_in_octave(file) if file.suffix == ".m" else _roles_in_python(file)
            return Plugin(
                method_in(file, "", PATIENCE) if is_method else None,
                problem_in(file, "", PATIENCE, dim=2) if is_problem else None,
            )
    except (InputError, SetupError, OSError) as error:
        return Plugin(error=str(error))


def _roles_in_python(file: Path) -> tuple[bool, bool]:
    module = load_module(file)
    if not any(roles := (hasattr(module, "method"), hasattr(module, "objective"))):
        raise InputError(f"{file.name} defines no method(fun, x0, ...) or objective(x). Start a helper's name with _.")
    return roles


def _roles_in_octave(file: Path) -> tuple[bool, bool]:
    text = "\n".join(decode_lines(read_bytes(file, 2**20), file.name))
    call("nargin", file.stem, file=file, timeout=PATIENCE)  # parses it
    if not (signature := _SIGNATURE.search(text)):
        return False, False  # a helper of the others
    is_method = signature[1] == signature[2] or "getStart" in text
    return is_method, not is_method
