"""The objective of a legacy optimizer, which may be given by its name."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from gkls2py import problems
from gkls2py.problems.catalogue import as_problem


def named_problem(fun: str | Callable[..., Any], dim: int) -> problems.Problem:
    """Return the problem for a function, for the name of a .m file in the current folder, or for a built-in name."""
    if not isinstance(fun, str):
        return as_problem(fun)
    if (file := Path(fun.removesuffix(".m") + ".m")).is_file():
        from gkls2py import octave

        return octave.objective(file)
    return problems.get(fun, dim)
