"""The place of the toolbox, and the way to run your own .m files from Python."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gkls2py.octave.algorithms import algorithm
    from gkls2py.octave.distribution import folder
    from gkls2py.octave.objectives import objective
    from gkls2py.octave.session import close

__all__ = ["algorithm", "close", "folder", "objective"]

# These are loaded on first use, so that finding the folder loads neither SciPy nor psutil.
_MODULE_OF = {
    "algorithm": "gkls2py.octave.algorithms",
    "objective": "gkls2py.octave.objectives",
    "close": "gkls2py.octave.session",
    "folder": "gkls2py.octave.distribution",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'gkls2py.octave' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)
