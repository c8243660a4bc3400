"""What the registry knows about a method, and the checks on its options."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gkls2py.errors import InputError, finite_number, match_name, unknown_name, whole_number
from gkls2py.methods.status import Status


@dataclass(frozen=True)
class Method:
    """
    Attributes:
        solve: takes the run, and the method's options as keywords.
        uses: the highest derivative it asks for: "values", "gradient" or "Hessian".
        matrices: how many n x n arrays it holds at once.
        is_global: whether it searches a whole box rather than going downhill from a start.
        is_legacy: whether it keeps an old program's weak stop rule, and so returns its last point, not its best.
    """

    name: str
    summary: str
    solve: Callable[..., Status]
    uses: str = "gradient"
    matrices: int = 0
    tol: float = 1e-6
    maxiter: float = 100_000
    is_global: bool = False
    is_legacy: bool = False

    @cached_property
    def options(self) -> dict[str, Any]:
        """With their defaults."""
        parameters = inspect.signature(self.solve).parameters.values()
        return {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}

    def check(self, options: dict[str, Any]) -> dict[str, Any]:
        for name in options.keys() - self.options.keys():
            raise unknown_name(f"option for {self.name}:", name, [*self.options, "tol", "maxiter", "maxfev", "maxtime"])
        return {name: CHECKS[name](name, value) if name in CHECKS else value for name, value in options.items()}


def _between(low: float, high: float) -> Callable[[str, Any], float]:
    def check(name: str, value: Any) -> float:
        if not low < finite_number(name, value) < high:
            raise InputError(f"{name} must satisfy {low:g} < {name} < {high:g}; got {value!r}.")
        return float(value)

    return check


def limit(name: str, value: Any, low: float = 0) -> float:
    """A number that may be infinite."""
    return math.inf if isinstance(value, float) and value == math.inf else finite_number(name, value, low)


def _switch(name: str, value: Any) -> bool:
    if not isinstance(value, int | float | np.bool_) or value not in (0, 1):
        raise InputError(f"{name} must be True or False; got {value!r}.")
    return bool(value)


LINE_SEARCHES = ("cubic", "quadratic", "golden", "armijo")
CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "line_search": lambda _, value: match_name("line search", value, LINE_SEARCHES, {"golden-section": "golden"}),
    "restart": lambda name, value: value if value == "n" else whole_number(name, value, 0),
    "sigma": _between(0, 1),
    "growth": lambda name, value: finite_number(name, value, 1),
    "max_trials": lambda name, value: whole_number(name, value, 1, 100_000),
    "golden_ratio": _between(0.5, 0.9999),
    "min_cosine": lambda name, value: finite_number(name, value, 0),
    "ftol": lambda name, value: finite_number(name, value, 0),
    "radius": _between(0, math.inf),
    "max_radius": lambda name, value: limit(name, value, 1e-300),
    "first_step": _between(0, math.inf),
    "max_step": lambda name, value: limit(name, value, 1e-300),
    "min_step": lambda name, value: finite_number(name, value, 0),
    "target": lambda name, value: value if value == -math.inf else limit(name, value, -math.inf),
    "evaluations": limit,
    "seed": lambda name, value: whole_number(name, value, 0),
    **dict.fromkeys(("scaling", "reset", "backtracking", "regular"), _switch),
}
