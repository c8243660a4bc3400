"""The program that runs a port in a fresh interpreter, logs its legacy calls, and saves its variables.

Its arguments are the script and a scratch folder.
"""

import ast
import functools
import inspect
import os
import pickle
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any, BinaryIO

import matlab_compat
from gkls2py.porting.calls import ARGUMENTS, encoded
from gkls2py.porting.scripts import CALLS, VARIABLES, Workspace
from gkls2py.porting.values import Opaque, from_python

_OPTIMIZERS = ("scipy.optimize", "gkls2py.methods", "gkls2py.problems", "matlab_compat")


def main() -> None:
    script, scratch = map(Path, sys.argv[1:])
    module = sys.modules["__main__"] = ModuleType("__main__")
    module.__file__ = str(script)
    sys.argv = [str(script)]
    sys.path.insert(0, str(script.parent))
    workspace = Workspace({})
    with (scratch / CALLS).open("wb", buffering=0) as log:  # Without a buffer, a fork has nothing to write twice.
        for name in ARGUMENTS:
            setattr(matlab_compat, name, _traced(getattr(matlab_compat, name), log, workspace))
        tree = _run(script, module)
    for name, value in vars(module).items():
        if not name.startswith("_") and not isinstance(value, ModuleType) and not callable(value):
            workspace.variables[name] = _plain(value)
    workspace.loop_counters = {name for name, is_counter in dict(_bindings(tree)).items() if is_counter}
    names = {getattr(node, field, "") for node in ast.walk(tree) for field in ("id", "attr", "module")}
    workspace.draws_random_numbers = bool(names & {"random", "numpy.random"})
    (scratch / VARIABLES).write_bytes(pickle.dumps(workspace))


def _run(script: Path, module: ModuleType) -> ast.Module:
    """Run the script as Python would, and return its syntax tree. If it fails, print its own traceback and exit."""
    try:
        tree = ast.parse(script.read_bytes(), script)
        exec(compile(tree, script, "exec"), vars(module))
    except SystemExit as ending:
        if ending.code:
            raise
    except BaseException as error:
        frames = error.__traceback__
        while frames and frames.tb_frame.f_globals is not vars(module):
            frames = frames.tb_next
        traceback.print_exception(type(error), error, frames)
        sys.exit(1)
    return tree


def _plain(value: Any) -> Any:
    try:
        return from_python(value)
    except Exception:  # An object of the user's may refuse to become an array.
        return Opaque(type(value).__name__)


def _traced(function: Callable[..., Any], log: BinaryIO, workspace: Workspace) -> Callable[..., Any]:
    """Return a legacy call that also writes itself to the log, unless an optimizer makes it."""
    signature = inspect.signature(function)
    own_pid = os.getpid()

    @functools.wraps(function)
    def traced(*arguments: Any, **keywords: Any) -> Any:
        result = function(*arguments, **keywords)
        caller = sys._getframe(1)
        if _is_inside_an_optimizer(caller):
            workspace.calls_in_optimizers += 1
        elif os.getpid() == own_pid:
            given = list(signature.bind(*arguments, **keywords).args if keywords else arguments)
            while given[-1] is None:
                given.pop()
            log.write(encoded(function.__name__, given, caller.f_code.co_filename, caller.f_lineno))
        return result

    traced.__module__ = matlab_compat.__name__  # A pool pickles it by this name.
    return traced


def _is_inside_an_optimizer(frame: FrameType | None) -> bool:
    while frame and not frame.f_globals.get("__name__", "").startswith(_OPTIMIZERS):
        frame = frame.f_back
    return frame is not None


def _bindings(node: ast.AST, is_counter: bool = False) -> Iterator[tuple[str, bool]]:
    """Yield each name that the script's top level assigns, in order, with whether a `for` assigns it."""
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id, is_counter
    elif not isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.Lambda | ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from _bindings(child, is_counter or (isinstance(node, ast.For) and child is node.target))
