"""The user's own algorithms and objectives. The page names them by file name, and only ever looks those names up."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from gkls2py.errors import InputError, SetupError
from gkls2py.files.python_source import load_module
from gkls2py.files.text import decode_lines, read_bytes
from gkls2py.interrupts import Alarm
from gkls2py.methods.contract import Method
from gkls2py.octave.m_files import role
from gkls2py.problems import Problem
from gkls2py.user_files import method_in, problem_in

PATIENCE = 20.0  # seconds for any one piece of a plugin's work


class Plugin(NamedTuple):
    method: Method | None = None
    problem: Problem | None = None
    error: str = ""


class _Overdue(BaseException):
    pass


@contextmanager
def time_limit(what: str) -> Iterator[None]:
    alarm = Alarm(_Overdue)
    alarm.set(1.25 * PATIENCE)
    try:
        yield
    except _Overdue:
        raise InputError(f"{what} did not finish within {PATIENCE:g} s. Look for an endless loop.") from None
    finally:
        alarm.cancel()


class Plugins(NamedTuple):
    folder: Path | None = None
    m_files_only: bool = False

    def scan(self) -> dict[str, Plugin]:
        """A file is loaded again once it has changed. Names that start with _ or . are helpers, and left out."""
        patterns = ["[!_.]*.m"] if self.m_files_only else ["[!_.]*.m", "[!_.]*.py"]
        files = sorted(file for pattern in patterns for file in self.folder.glob(pattern)) if self.folder else []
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
    roles = hasattr(module, "method") or hasattr(module, "solve"), hasattr(module, "objective")
    if not any(roles):
        raise InputError(
            f"{file.name} defines no solve(f, bounds), method(fun, x0, ...) or objective(x). "
            "Start a helper's name with _."
        )
    return roles


def _roles_in_octave(file: Path) -> tuple[bool, bool]:
    """A file that is neither is a helper of the others."""
    declared = role(file, PATIENCE)
    if declared == "function" and "getStart" in "".join(decode_lines(read_bytes(file, 2**20), file.name)):
        declared = "algorithm"
    return declared in ("solver", "algorithm"), declared == "function"
