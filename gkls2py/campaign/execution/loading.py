"""A solver as a method, inside a worker process."""

import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from gkls2py.campaign.solvers import Solver
from gkls2py.methods.adapters.user_function import from_function
from gkls2py.methods.contract import Method
from gkls2py.methods.registry import METHODS
from gkls2py.user_code.loading import method_in

NO_TIMEOUT = 1e9  # the campaign has a time limit of its own


@cache
def _copy_of(path: Path, content: bytes, scratch: str) -> Path:
    copy = Path(tempfile.mkdtemp(dir=scratch), path.name)
    copy.write_bytes(content)
    return copy


def local_file(solver: Solver, scratch: str) -> Path:
    """The solver's own file where it is here and unchanged, and otherwise a copy of it as it was at the start."""
    assert solver.path is not None
    with suppress(OSError):
        if solver.path.read_bytes() == solver.content:
            return solver.path
    return _copy_of(solver.path, solver.content, scratch)


def _give_a_home(function: Any) -> None:
    """Put what came with a pickled function where `pickle` looks for it, so that the solver's own pools work."""
    inner = getattr(function, "func", function)
    came_along = getattr(inner, "__globals__", {})
    if name := came_along.get("__name__"):
        vars(sys.modules.setdefault(name, ModuleType(name))).update(
            {key: value for key, value in came_along.items() if not key.startswith("__")}
        )


def load_method(solver: Solver, scratch: str) -> Method:
    if solver.is_built_in:
        return METHODS[solver.name]
    if solver.kind == "function":
        function = cloudpickle.loads(solver.content)
        _give_a_home(function)
        return function if isinstance(function, Method) else from_function(function, "solver")
    if str(solver.folder) not in sys.path:  # for its helpers, even where a copy of it is loaded
        sys.path.append(str(solver.folder))
    return method_in(local_file(solver, scratch), solver.name, NO_TIMEOUT, "solver", blame=False)
