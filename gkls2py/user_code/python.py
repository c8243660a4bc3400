"""This module loads a user's Python file, with the imports that it would have if Python ran it."""

import functools
import importlib
import pkgutil
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from gkls2py.errors import InputError, missing_file, unknown_name
from gkls2py.methods.status import Stop
from gkls2py.user_code import own_modules, standalone
from gkls2py.user_code.own_modules import OwnModules, is_installed, library_path

# The import path belongs to the whole process, so the workbench's threads must take turns with it.
_import_lock = threading.RLock()


class PythonFile(OwnModules):
    """This is a user's file with its own modules, which can be imported only while this is entered.

    A file in a package is imported as under `python -m`, and any other as under `python file.py`.

    Args:
        file: the file, whose place decides what it imports.
        copy: a copy to run in its place, where the file itself has changed or is missing.
    """

    def __init__(self, file: Path, copy: Path | None = None) -> None:
        self.file = file
        if not (copy or file).is_file():
            raise missing_file(file)
        folder = root = file.resolve().parent
        while (root / "__init__.py").is_file() and root.name.isidentifier():
            root = root.parent
        self.is_in_package = root != folder and "." not in file.stem
        if self.is_in_package:
            self.module_name = ".".join([*folder.relative_to(root).parts, file.stem]).removesuffix(".__init__")
            path = [str(root), *library_path(), str(folder)]  # The last one serves a plain import of a neighbour.
        else:
            root = folder
            self.module_name = standalone.module_name(copy or file)
            path = [str(root), *library_path()]
        names = set() if is_installed(str(root)) else {found.name for found in pkgutil.iter_modules([str(root)])}
        if not self.is_in_package:
            names.discard(file.stem)  # The file is loaded under another name, so its own stays a library's.
        super().__init__(path, names, root)

    def load(self) -> ModuleType:
        """Import the file. An error in it becomes a message that names the line."""
        try:
            return importlib.import_module(self.module_name)
        except (Exception, SystemExit) as error:
            raise InputError(f"Cannot load {self.file}: {explain(error, self.file)}") from None

    def function(self, *names: str) -> dict[str, Callable[..., Any]]:
        """Return those of these functions that the file defines. It must define at least one."""
        module = self.load()
        if found := {name: getattr(module, name) for name in names if callable(getattr(module, name, None))}:
            return found
        defined = [key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
        raise unknown_name(f"function in {self.file}:", names[0], defined)

    def wrapped(self, function: Callable[..., Any], is_objective: bool) -> Callable[..., Any]:
        """Wrap one of the file's functions, so that it runs with its own modules, and its errors name the file."""

        @functools.wraps(function, updated=())
        def call(*arguments: Any, **keywords: Any) -> Any:
            try:
                with self._for_objective() if is_objective else self.entered():
                    return function(*arguments, **keywords)
            except (InputError, Stop):
                raise
            except (Exception, SystemExit) as error:
                raise InputError(f"{self.file} failed: {explain(error, self.file)}") from None

        return call

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Enter this context, once no other thread is inside one."""
        with _import_lock, self:
            yield

    def _for_objective(self) -> Any:
        """Return the context for one call of an objective.

        A solver may call it from any of its threads while the solver's own thread holds the lock, so it must not wait
        then.
        """
        if not own_modules.active:
            return self.entered()
        return nullcontext() if own_modules.active[-1].root == self.root else self


class _LibraryOfTheSameName:
    """This finder lets a solver in cma.py import the library cma, where Python would import the file again."""

    @staticmethod
    def find_spec(name: str, *_: Any) -> ModuleSpec | None:
        current = own_modules.active[-1] if own_modules.active else None
        if isinstance(current, PythonFile) and not current.is_in_package and name == current.file.stem:
            return PathFinder.find_spec(name, [entry for entry in sys.path if is_installed(entry)])
        return None


sys.meta_path.insert(0, _LibraryOfTheSameName)  # type: ignore[arg-type]


def explain(error: BaseException, file: Path | None = None) -> str:
    """Say in one line what was raised, and where in the user's file. Without a file, say where it was raised."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if not file or Path(f.filename).name == file.name]
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"


def users_traceback(error: BaseException) -> str:
    """Return an error's traceback from the user's first frame on, or nothing if no frame is the user's."""
    frames = error.__traceback__
    while frames and str(frames.tb_frame.f_globals.get("__package__")).startswith("gkls2py"):
        if frames.tb_frame.f_globals["__name__"].startswith(standalone.PREFIX):
            break
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)) if frames else ""
