"""The options of `fminsearch` and `fminunc`."""

import math
from collections.abc import Mapping
from typing import Any

from scipy.optimize import OptimizeResult as Struct

from gkls2py.errors import InputError
from gkls2py.methods.options import Option
from matlab_compat._arguments import unwrap

_OPTIONS = (
    Option("Display", None, kind=str, choices=("off", "none", "notify", "final", "iter")),
    Option("GradObj", None, kind=str, choices=("off", "on")),
    Option("LargeScale", None, kind=str, choices=("off",)),
    Option("MaxFunEvals", None, kind=float, low=0, infinite=True),
    Option("MaxIter", None, kind=float, low=0, infinite=True),
    Option("TolFun", None, kind=float, low=0),
    Option("TolX", None, kind=float, low=0),
)
_BY_NAME = {option.name.lower(): option for option in _OPTIONS}


def optimset(*pairs: Any, **keywords: Any) -> Any:
    """Return options for `fminsearch` and `fminunc`, from names and values in turn, or from keywords.

    Earlier options may come first, as in `optimset(options, "TolX", 1e-8)`. The names are Display, GradObj,
    MaxFunEvals, MaxIter, TolFun and TolX, in any letter case, and LargeScale, which can only be "off". Any other is
    refused.
    """
    options = Struct()
    rest = list(pairs)
    given: list[tuple[Any, Any]] = []
    while rest and isinstance(rest[0], Mapping):
        given += rest.pop(0).items()
    if len(rest) % 2:
        raise InputError(f"Give names and values in turn, as in optimset('TolX', 1e-8); got {rest[-1]!r} alone.")
    for name, value in [*given, *zip(rest[::2], rest[1::2], strict=True), *keywords.items()]:
        if (option := _BY_NAME.get(str(name).lower())) is None:
            supported = ", ".join(option.name for option in _OPTIONS)
            raise InputError(f"The option {name!r} is not supported. Leave it out. The supported ones are {supported}.")
        if value is None or (isinstance(value, list | tuple) and not value):  # MATLAB's [] stands for the default.
            options.pop(option.name, None)
        else:
            options[option.name] = option.check(unwrap(value))
    return options


def with_defaults(options: Any, **defaults: Any) -> Any:
    """Return the checked options, with an optimizer's defaults for those that are not set."""
    if options and not isinstance(options, Mapping):
        raise InputError(f"The options must come from optimset; got {options!r}.")
    chosen = optimset(defaults, optimset(options or {}))
    for name in ("MaxIter", "MaxFunEvals"):
        chosen[name] = math.ceil(chosen[name]) if chosen[name] < math.inf else math.inf
    return chosen
