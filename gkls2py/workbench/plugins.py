"""Plugins are the user's own algorithms and objectives. The page can only look their file names up."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from gkls2py.errors import InputError, SetupError
from gkls2py.methods.contract import Method
from gkls2py.octave.m_files import role
from gkls2py.problems import Problem
from gkls2py.user_code.loading import method_in, problem_in
from gkls2py.user_code.python import PythonFile
from gkls2py.user_code.reference import Reference
from gkls2py.user_code.stopping import Alarm

TIME_LIMIT = 20.0  # Any one piece of a plugin's work may take this many seconds.


class Plugin(NamedTuple):
    """A plugin is one file. `function` is "method" or "solve" in Python, and "algorithm" or "solver" in Octave."""

    path: Path
    method: Method | None = None
    problem: Problem | None = None
    function: str = ""
    error: str = ""


class _Overdue(BaseException):
    """This ends a plugin that takes too long. It is no Exception, so that the plugin's own handlers let it pass."""

    pass


@contextmanager
def time_limit(what: str) -> Iterator[None]:
    alarm = Alarm(_Overdue)
    alarm.set(1.25 * TIME_LIMIT)
    try:
        yield
    except _Overdue:
        raise InputError(f"{what} did not finish within {TIME_LIMIT:g} s. Look for an endless loop.") from None
    finally:
        alarm.cancel()


class Plugins(NamedTuple):
    """This is the folder that --plugins names, if any."""

    folder: Path | None = None
    m_files_only: bool = False

    def scan(self) -> dict[str, Plugin]:
        """Return the plugins by name, loading any that has changed. Names that start with _ or . are helpers."""
        if self.folder is None:
            return {}
        patterns = ["[!_.]*.m", "multidimAlg/[!_.]*.m", *([] if self.m_files_only else ["[!_.]*.py"])]
        files = [file for pattern in patterns for file in self.folder.glob(pattern) if file.is_file()]
        classes = [folder for folder in self.folder.glob("@*/") if folder.name != "@problem"]
        return {
            path.relative_to(self.folder).as_posix(): _load(path.absolute(), _last_change(path))
            for path in sorted([*files, *classes])
        }


def _last_change(path: Path) -> int:
    return max(entry.stat().st_mtime_ns for entry in (path, *path.glob("*.m")))


@lru_cache(256)
def _load(file: Path, _version: int) -> Plugin:
    """Load one plugin. The time of its last change is part of the cache's key, so that an edit loads it anew."""
    try:
        with time_limit(file.name):
            if file.is_dir():
                return Plugin(file, problem=problem_in(Reference(file), TIME_LIMIT))
            if file.suffix == ".m":
                function, is_problem = _roles_in_octave(file)
            else:
                function, is_problem = _roles_in_python(file)
            method = method_in(Reference(file), TIME_LIMIT) if function else None
            problem = problem_in(Reference(file), TIME_LIMIT, dim=2) if is_problem else None
            return Plugin(file, method, problem, function)
    except (InputError, SetupError, OSError) as error:
        return Plugin(file, error=str(error))


def _roles_in_python(file: Path) -> tuple[str, bool]:
    """Return the name of a Python file's method, which is empty if it has none, and whether it has an objective."""
    code = PythonFile(file)
    with code.entered():
        module = code.load()
    roles = next((name for name in ("method", "solve") if hasattr(module, name)), ""), hasattr(module, "objective")
    if not any(roles):
        raise InputError(
            f"{file.name} defines no solve(f, bounds), method(fun, x0, ...) or objective(x). "
            "Start a helper's name with _."
        )
    return roles


def _roles_in_octave(file: Path) -> tuple[str, bool]:
    """Return what kind of method a .m file is, and whether it is an objective. A helper or a script is neither."""
    declared = role(file, TIME_LIMIT)
    return declared if declared in ("solver", "algorithm") else "", declared == "function"
