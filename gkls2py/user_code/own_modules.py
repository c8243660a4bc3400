"""Keeping the modules of one user's file apart from everything else in the process.

Python's own import system finds them. This only sets its path, and moves the user's modules into and out of
`sys.modules`. Installed libraries stay loaded, as they would in the user's own loop.
"""

import importlib
import os
import site
import sys
import sysconfig
from collections.abc import Collection, Iterable
from functools import cache, lru_cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from types import ModuleType
from typing import Any

STANDALONE = "gkls2py.user_code.standalone.file_"  # The module of a file outside any package starts with this.
_OUR_HOME = Path(__file__).resolve().parents[2]
_OURS = ("gkls2py", "matlab_compat")
_SCRIPT_NAMES = ("__main__", "__mp_main__")  # A child of multiprocessing knows the script by the second name.

active: list["OwnModules"] = []  # These are entered at present, with the innermost last.
_compiled: dict[Path | None, dict[str, ModuleType]] = {}  # These are the packages with compiled modules, by root.


@cache
def is_installed(location: str) -> bool:
    """Say whether a file or a folder belongs to Python, to an installed library or to us."""
    libraries = [sysconfig.get_path(name) for name in ("purelib", "platlib", "stdlib", "platstdlib")]
    libraries += [site.getusersitepackages(), str(Path(sys.base_prefix, "DLLs")), *(str(_OUR_HOME / n) for n in _OURS)]
    path = Path(location).resolve()
    return bool({"site-packages", "dist-packages"} & set(path.parts)) or any(
        path.is_relative_to(Path(library).resolve()) for library in libraries
    )


def is_own(name: str) -> bool:
    """Say whether a loaded module is the user's own. A package without __init__.py is judged by its folder."""
    attributes = getattr(sys.modules.get(name), "__dict__", {})
    location = attributes.get("__file__") or next(iter(getattr(attributes.get("__path__"), "_path", ())), None)
    is_the_users = isinstance(location, str) and os.path.isabs(location) and not is_installed(location)
    return is_the_users or name in _SCRIPT_NAMES or name.startswith(STANDALONE)


def library_path() -> list[str]:
    """Return this process's import path without its script's folder, in which a user's file would not look."""
    script = getattr(sys.modules["__main__"], "__file__", None) or "script"
    return list(_library_path(tuple(sys.path), script, os.getcwd(), os.environ.get("PYTHONPATH", "")))


@lru_cache(16)
def _library_path(path: tuple[str, ...], script: str, folder: str, stated: str) -> list[str]:
    """Do the work of `library_path`. A host asks before each run, and resolving the paths is slow."""
    implied = {Path(folder), Path(script).resolve().parent} - {_OUR_HOME}
    implied -= {Path(entry).resolve() for entry in stated.split(os.pathsep) if entry}
    return [os.path.abspath(entry) for entry in path if Path(entry).resolve() not in implied or is_installed(entry)]


class OwnModules:
    """A context in which imports search `path`, and `sys.modules` holds one set of the user's modules.

    It can be entered again and again. A new instance imports the modules anew, except for compiled ones, which Python
    cannot load twice.

    Args:
        path: the import path.
        names: the top-level modules that must come from this path, even if the process has others of those names.
        root: the folder that the user's modules are imported from.
    """

    def __init__(self, path: Iterable[str], names: Iterable[str], root: Path | None = None) -> None:
        importlib.invalidate_caches()
        self.path = list(path)
        self.names = set(names) - {*_OURS, *sys.builtin_module_names}
        self.root = root
        self.modules = dict(_compiled.get(root, {}))
        self._foreign: set[str] = set()

    def __enter__(self) -> "OwnModules":
        self._outer_path = sys.path[:]
        sys.path[:] = self.path
        self._hidden = _take_out(self.names | {name for outer in active for name in outer.modules})
        if len(self._foreign) != len(sys.modules):  # An objective enters at every call, so this is kept while it holds.
            self._foreign = set(sys.modules)
        sys.modules.update(self.modules)
        self._size = len(sys.modules)
        active.append(self)
        return self

    def __exit__(self, *_: Any) -> None:
        """Take the user's modules out of `sys.modules` again, and keep them for the next entry."""
        active.remove(self)
        if len(sys.modules) != self._size:
            self.modules = self._loaded()
            packages = {_top(name) for name, file in self.files().items() if file.name.endswith((*EXTENSION_SUFFIXES,))}
            _compiled[self.root] = {name: module for name, module in self.modules.items() if _top(name) in packages}
        for name in self.modules:
            sys.modules.pop(name, None)
        sys.modules.update(self._hidden)
        self.path = sys.path[:]
        sys.path[:] = self._outer_path

    def _loaded(self) -> dict[str, ModuleType]:
        return {name: sys.modules[name] for name in sys.modules.keys() - self._foreign if is_own(name)}

    def files(self) -> dict[str, Path]:
        """Return the files of the user's modules that have been imported so far, by the modules' names."""
        files = {name: getattr(module, "__dict__", {}).get("__file__") for name, module in self._loaded().items()}
        return {
            name: Path(file)
            for name, file in files.items()
            if file and not name.startswith((STANDALONE, *_SCRIPT_NAMES))
        }


def _top(name: str) -> str:
    return name.partition(".")[0]


def _take_out(names: Collection[str]) -> dict[str, ModuleType]:
    """Remove these modules and their submodules from `sys.modules`, and return them."""
    present = {name for name in names if name in sys.modules}
    if any(hasattr(sys.modules[name], "__path__") for name in present):
        present |= {name for name in list(sys.modules) if _top(name) in present}
    return {name: sys.modules.pop(name) for name in present}
