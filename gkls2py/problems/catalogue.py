"""The built-in problems by name."""

import sys
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from gkls2py.arrays import Array
from gkls2py.errors import InputError, match_name, require_memory, whole_number
from gkls2py.problems.problem import Problem
from gkls2py.problems.scalable import SCALABLE, Rosenbrock, Scalable

if TYPE_CHECKING:
    from gkls2py.gkls.function import GKLS

ALIASES = {"broyden": "broyden_tridiagonal", "variably": "variably_dimensioned", "dixon": "dixon_price"}


class Banana(Rosenbrock):
    def start(self) -> Array:
        return np.array([-1.2, 1.0])


class Test1(Scalable):
    """(x1 + x2 + 4)² + (x1 - 2 x2 + 1)²."""

    mix, shift = np.array([[1.0, 1.0], [1.0, -2.0]]), np.array([4.0, 1.0])

    def start(self) -> Array:
        return np.array([10.0, 10.0])

    def minimizers(self) -> Array:
        return np.array([-3.0, -1.0])

    def value(self, x: Array) -> Array:
        return ((x @ self.mix + self.shift) ** 2).sum(axis=-1)

    def gradient(self, x: Array) -> Array:
        return 2 * (x @ self.mix + self.shift) @ self.mix

    def diagonal(self, x: Array) -> Array:
        return np.zeros(x.shape) + np.array([4.0, 10.0])

    def couplings(self, x: Array) -> Array:
        return self._banded(x, -2.0)


PLANAR: dict[str, type[Scalable]] = {"banana": Banana, "test1": Test1}


def names() -> list[str]:
    """The names that `get` knows."""
    return ["gkls", *PLANAR, *SCALABLE]


def full_name(name: str) -> str:
    return match_name("problem", name, names(), ALIASES)


def get(name: str, n: int = 2, **gkls_options: Any) -> Problem:
    """A built-in problem in `n` variables. "gkls" also takes the keywords of GKLS."""
    name = full_name(name)
    if name == "gkls":
        from gkls2py.gkls.function import GKLS

        return from_gkls(GKLS(**{"dim": n, **gkls_options}))
    if gkls_options:
        raise InputError(f"{name} takes only n, the number of variables; got {', '.join(gkls_options)}.")
    n = whole_number(f"n for {name}", n, 2, 2 if name in PLANAR else np.inf)
    require_memory(30 * n, f"Minimizing in {n:,} variables", "Choose a smaller n.")
    f = (PLANAR | SCALABLE)[name](n)
    known: dict[str, Any] = {"x0": f.start(), "bounds": f.box, "minimizers": f.minimizers()}
    return Problem(f.value, f.gradient, f.hessian, hess_diagonal=f.diagonal, vectorized=True, name=name, **known)


def from_gkls(f: "GKLS") -> Problem:
    """It starts at the centre of the box."""
    return Problem(
        f,
        None if f.kind == "ND" else f.gradient,
        f.hessian if f.kind == "D2" else None,
        x0=np.mean(f.bounds, axis=1),
        bounds=f.bounds,
        confined=f.outside == "penalty",
        minimizers=f.minimizers,
        vectorized=True,
        name=f"GKLS function {f.number}",
    )


def as_problem(thing: Any, jac: Any = None, hess: Any = None) -> Problem:
    """From a Problem, a GKLS function, or a plain function with SciPy's `jac` and `hess`."""
    engine = sys.modules.get("gkls2py.gkls.function")  # numba is loaded only if a GKLS function exists
    if engine and isinstance(thing, engine.GKLS):
        thing = from_gkls(thing)
    if isinstance(thing, str):
        raise InputError(f"Make a problem of the text first: problems.get({thing!r}) or problems.formula({thing!r}).")
    if jac is True:
        both = lru_cache(1)(lambda key: thing(np.frombuffer(key).copy()))
        return Problem(lambda x: both(x.tobytes())[0], lambda x: both(x.tobytes())[1], hess)
    if not isinstance(thing, Problem):
        return Problem(thing, jac or None, hess)
    if not jac and not hess:
        return thing
    known = {name: getattr(thing, name) for name in ("dim", "x0", "bounds", "confined", "minimizers", "name")}
    return Problem(thing.fun, jac or thing.jac, hess or thing.hess, **known)
