"""Every method by name. The command line, the page, campaigns and the tests all read this list."""

from functools import partial
from typing import Any

from gkls2py.errors import match_name
from gkls2py.methods import legacy, plain, scipy_methods
from gkls2py.methods.contract import Method

FAMILIES = {"Methods": plain.METHODS, "SciPy": scipy_methods.METHODS, "Legacy presets": legacy.METHODS}
METHODS = {method.name: method for family in FAMILIES.values() for method in family}
ALIASES = {
    **{name.removeprefix("scipy-"): name for name in METHODS},
    **{f"scipy-{name}": name for name, method in METHODS.items() if method.is_global},
    "sd": "steepest-descent",
    "fr": "fletcher-reeves",
    "pr": "polak-ribiere",
    "newton": "damped-newton",
    "lm": "levenberg-marquardt",
    "cauchy": "trust-cauchy",
    "dogleg": "trust-dogleg",
    "FMinGrad": "gklsgui-FMinGrad",
    "FMinValue": "gklsgui-FMinValue",
}


def find(method: Any) -> Method:
    """From a name, a Method, or a function that follows SciPy's contract for a custom method."""
    if isinstance(method, Method):
        return method
    if callable(method):
        name = getattr(method, "__name__", "custom")
        return Method(name, "Your own method.", partial(scipy_methods.custom, method), maxiter=10_000)
    return METHODS[match_name("method", method, METHODS, ALIASES)]
