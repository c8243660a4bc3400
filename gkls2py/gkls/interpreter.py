"""A process's first small requests run the kernels' own source in plain Python, and so never wait for the compiler.

The results are the same bits: the operations and their order are the same.
"""

import sys
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from gkls2py.gkls import generator, point
from gkls2py.gkls.compile import JIT_IS_DISABLED, without_warnings
from gkls2py.gkls.table import FIELDS, FIRST_BASIN, RADIUS2
from gkls2py.support.arrays import Array

_namespaces: dict[str, dict[str, Any]] = {}
microseconds_left = 200_000.0  # It takes about this long to load compiled code from the cache.


def may_interpret(microseconds: float) -> bool:
    """Say whether work of this length may still be interpreted, and take it off the time that is left.

    After the first refusal, compiled code does everything.
    """
    global microseconds_left
    microseconds_left -= microseconds
    return microseconds_left >= 0


def generation_time(dim: int, num_minima: int) -> float:
    """Return a rough estimate, in microseconds, of the time that plain Python takes to make a function."""
    return 20_000 + 500 * num_minima + 2 * num_minima**2 * dim


def can_evaluate(table: Array, points: Array, results: int) -> bool:
    """Say whether these points may be interpreted.

    They may not if one lies on a basin's very edge, where a fused operation of the compiled code could decide
    otherwise.
    """
    dim = table.shape[1] - FIELDS
    microseconds = 100 + points.size * len(table) + 3 * results  # A scan takes about 1 for each coordinate of a basin.
    if not may_interpret(microseconds):
        return False
    with np.errstate(all="ignore"):
        squared = ((points.reshape(-1, 1, dim) - table[FIRST_BASIN:, :dim]) ** 2).sum(axis=2)
        return not (abs(squared / table[FIRST_BASIN:, dim + RADIUS2] - 1) < 1e-12).any()


def run(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function of the engine, with no kernel below it compiled."""
    return without_warnings(_uncompiled(function))(*arguments)


def _uncompiled(thing: Any) -> Any:
    """Return a kernel as a plain function whose callees are plain too. Anything else is returned as it is."""
    source = getattr(thing, "py_func", thing)
    if JIT_IS_DISABLED or not isinstance(source, FunctionType) or not source.__module__.startswith("gkls2py.gkls."):
        return thing
    return FunctionType(source.__code__, _namespace(source.__module__), argdefs=source.__defaults__)


def _namespace(module: str) -> dict[str, Any]:
    """Return a copy of a module's globals in which every kernel is a plain function."""
    if module not in _namespaces:
        names = _namespaces[module] = dict(vars(sys.modules[module]))
        names.update({name: _uncompiled(thing) for name, thing in names.items()})
    return _namespaces[module]


# The namespaces are made at import, so that no thread can meet one that is half made.
for _module in (generator.__name__, point.__name__, "gkls2py.gkls.table"):
    _namespace(_module)
