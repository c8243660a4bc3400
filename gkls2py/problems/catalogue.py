"""This module finds the built-in problems by name, and makes a problem of any other function."""

import sys
from functools import lru_cache
from typing import Any

import numpy as np

from gkls2py.errors import InputError, match_name
from gkls2py.problems.builtin.gkls import from_gkls
from gkls2py.problems.definition import Definition
from gkls2py.problems.problem import Problem
from gkls2py.support.discovery import modules_in


def _discover() -> dict[str, type[Definition]]:
    found = [
        value
        for module in modules_in("gkls2py.problems.builtin")
        for value in vars(module).values()
        if isinstance(value, type) and issubclass(value, Definition) and value.__module__ == module.__name__
    ]
    found.sort(key=lambda definition: (not definition.is_generated, definition.is_scalable))
    return {definition.name: definition for definition in found}


DEFINITIONS = _discover()
SCALABLE = [name for name, definition in DEFINITIONS.items() if definition.is_scalable]


def names() -> list[str]:
    """Return the names that `get` knows."""
    return list(DEFINITIONS)


def definition_of(name: str) -> type[Definition]:
    aliases = {alias: definition.name for definition in DEFINITIONS.values() for alias in definition.aliases}
    return DEFINITIONS[match_name("problem", name, DEFINITIONS, aliases)]


def get(name: str, n: int = 2, **gkls_options: Any) -> Problem:
    """Return a built-in problem in `n` variables. "gkls" also takes the keywords of GKLS."""
    return definition_of(name).build(n, **gkls_options)


def with_arguments(function: Any, args: tuple[Any, ...]) -> Any:
    """Return a function of the point alone that passes these further arguments. Anything else is left as it is."""
    return (lambda x: function(x, *args)) if callable(function) else function


def as_problem(thing: Any, jac: Any = None, hess: Any = None, args: Any = ()) -> Problem:
    """Return a Problem for a Problem, a GKLS function, or a plain function with SciPy's `jac`, `hess` and `args`."""
    # Importing the engine would load numba. If nothing has imported it, `thing` is no GKLS function.
    engine = sys.modules.get("gkls2py.gkls.function")
    if engine and isinstance(thing, engine.GKLS):
        thing = from_gkls(thing)
    if isinstance(thing, str):
        raise InputError(f"Make a problem of the text first: problems.get({thing!r}) or problems.formula({thing!r}).")
    if args := args if isinstance(args, tuple) else (args,):
        if isinstance(thing, Problem):
            raise InputError(f"args is for a plain function; {thing.name} takes the point alone. Leave args out.")
        thing, jac, hess = (with_arguments(function, args) for function in (thing, jac, hess))
    if jac is True:
        both = lru_cache(1)(lambda key: thing(np.frombuffer(key).copy()))
        return Problem(lambda x: both(x.tobytes())[0], lambda x: both(x.tobytes())[1], hess)
    if not isinstance(thing, Problem):
        return Problem(thing, jac or None, hess)
    if not jac and not hess:
        return thing
    known = {name: getattr(thing, name) for name in ("dim", "x0", "bounds", "confined", "minimizers", "name")}
    return Problem(thing.fun, jac or thing.jac, hess or thing.hess, **known)
