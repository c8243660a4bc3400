"""This package finds the .m files, and runs your own .m files from Python."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gkls2py.octave.distribution import folder
    from gkls2py.octave.m_files import algorithm, objective
    from gkls2py.octave.session import close

__all__ = ["algorithm", "close", "folder", "objective"]

# These are loaded on first use, because the loader of .m files itself imports this package.
_MODULE_OF = {
    "algorithm": "gkls2py.octave.m_files",
    "objective": "gkls2py.octave.m_files",
    "close": "gkls2py.octave.session",
    "folder": "gkls2py.octave.distribution",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'gkls2py.octave' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)
