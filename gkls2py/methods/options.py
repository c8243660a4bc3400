"""An option of a method has a meaning, a default and the values that it takes."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gkls2py.errors import InputError, finite_number, match_name, whole_number


@dataclass(frozen=True)
class Option:
    """An option is one setting of a method. The help, the workbench and the checks on input are all made from it.

    Attributes:
        name: the keyword under which the method receives it.
        default: the value that it has unless one is given.
        meaning: one sentence for the reader.
        kind: float, int, bool or str; with object, any value is passed on unchecked.
        low: the least number.
        high: the greatest number.
        strict: whether `low` and `high` themselves are refused.
        infinite: whether a float may be infinite.
        choices: the words that a str takes, or that a number may be replaced by.
        aliases: other spellings of the choices.
    """

    name: str
    default: Any
    meaning: str = ""
    kind: type = object
    low: float = -math.inf
    high: float = math.inf
    strict: bool = False
    infinite: bool = False
    choices: tuple[str, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict, compare=False)

    @property
    def values(self) -> str:
        """The values that it takes, in words."""
        if self.kind is bool:
            return "True or False"
        if self.kind not in (int, float):
            return ", ".join(self.choices) or "any"
        words = "a whole number" if self.kind is int else "a number"
        limits = []
        if self.low > -math.inf:
            limits.append(f"{'above' if self.strict else 'of at least'} {self.low:g}")
        if self.high < math.inf:
            limits.append(f"{'below' if self.strict else 'at most'} {self.high:g}")
        return ", or ".join([f"{words} {' and '.join(limits)}".strip(), *self.choices])

    def check(self, value: Any) -> Any:
        """Return a value as the method should get it, or refuse it."""
        if self.kind is object or (value is None and self.default is None):
            return value
        if self.kind is bool:
            if not isinstance(value, int | float | np.bool_) or value not in (0, 1):
                raise InputError(f"{self.name} must be True or False; got {value!r}.")
            return bool(value)
        if self.kind is str:
            what = self.name.replace("_", " ")
            return match_name(what, value, self.choices, self.aliases) if self.choices else str(value)
        if isinstance(value, str) and value in self.choices:
            return value
        return self._check_number(value)

    def _check_number(self, value: Any) -> float:
        """Return a number of the option's kind, or refuse one that is out of its range."""
        if self.infinite and isinstance(value, numbers.Real) and math.isinf(value) and float(value) >= self.low:
            return float(value)
        if self.kind is int:
            return whole_number(self.name, value, self.low, self.high)
        number = finite_number(self.name, value, -math.inf if self.strict else self.low)
        if self.strict and not self.low < number < self.high:
            raise InputError(f"{self.name} must satisfy {self.low:g} < {self.name} < {self.high:g}; got {value!r}.")
        if number > self.high:
            raise InputError(f"{self.name} must be at most {self.high:g}; got {value!r}.")
        return number


# Every method takes these. A default of None is the method's own.
LIMITS = (
    Option(
        "tol",
        None,
        "The run has converged once the gradient's norm, or without derivatives the step, is this small.",
        kind=float,
        low=0,
    ),
    Option("maxiter", None, "The most iterations.", kind=int, low=0, infinite=True),
    Option("maxfev", None, "The most values of the function.", kind=float, low=1, infinite=True),
    Option("maxtime", None, "The most seconds.", kind=float, low=0, infinite=True),
)
SEED = Option("seed", 0, "Seeds the random numbers of a stochastic method.", kind=int, low=0)
CHECK = Option("check", True, "Whether a success is checked, by a search for lower points nearby.", kind=bool)
