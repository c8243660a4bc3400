"""This module makes a method of a user's function, from its signature and from `declare`, never from its text."""

import inspect
import math
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import fields
from typing import Any, Literal, TypeVar

import numpy as np

from gkls2py.errors import InputError, unknown_name
from gkls2py.methods.adapters import user_solver
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.options import LIMITS, Option
from gkls2py.methods.status import Status
from gkls2py.support.shared_function import require_a_trial

Form = Literal["solver", "custom method"]
Function = TypeVar("Function", bound=Callable[..., Any])

_SET_BY_US = (
    "solve",
    "search",
    "family",
    "is_legacy",
    "squared_tol",
    "aliases",
    "require_setup",
    "rounds",
    "warm_up",
    "in_octave",
)
_FROM_THE_RUN = ("seed", "rng", "bounds", *(option.name for option in LIMITS))
# SciPy calls a custom method with these keywords.
CUSTOM_KEYWORDS = ("args", "jac", "hess", "hessp", "bounds", "constraints", "callback", "tol", "maxiter")


def declare(**declared: Any) -> Callable[[Function], Function]:
    """Return a decorator that says what your solver or custom method is. Its keywords are the fields of `Method`.

    >>> from gkls2py import Option
    >>> @declare(stochastic=True, options=[Option("size", 20, "The points of one batch.", kind=int, low=1)])
    ... def random_search(f, bounds, rng, size):
    ...     while True:
    ...         f(rng.uniform(*zip(*bounds), (size, len(bounds))))
    """
    known = [field.name for field in fields(Method) if field.name not in _SET_BY_US]
    for name in declared:
        if name not in known:
            raise unknown_name("keyword of declare:", name, known)
    if not all(isinstance(option, Option) for option in declared.get("options", ())):
        raise InputError("The options of declare are a list of gkls2py.Option.")

    def attach(function: Function) -> Function:
        function.gkls2py_declaration = declared  # type: ignore[attr-defined]
        return function

    return attach


@contextmanager
def seeded_globally(seed: int) -> Iterator[None]:
    """Seed the global generators of NumPy and of `random` for a while, and then put them back as they were."""
    before = random.getstate(), np.random.get_state()
    random.seed(seed)
    np.random.seed(seed % 2**32)
    try:
        yield
    finally:
        random.setstate(before[0])
        np.random.set_state(before[1])


def _form(signature: inspect.Signature, usual: Form) -> Form:
    """Tell solve(f, bounds) from SciPy's method(fun, x0, ...), by the second parameter or else by the keywords."""
    second = list(signature.parameters)[1:2]
    if second == ["bounds"]:
        return "solver"
    if second == ["x0"]:
        return "custom method"
    try:
        signature.bind_partial(None, None, **dict.fromkeys(CUSTOM_KEYWORDS))
    except TypeError:
        return "solver"
    return usual


def _options(signature: inspect.Signature, form: Form, declared: tuple[Option, ...]) -> tuple[Option, ...]:
    """Return the declared options, and one for every further parameter that has a default."""
    taken = {*_FROM_THE_RUN, *(option.name for option in declared)}
    if form == "custom method":
        taken.update(CUSTOM_KEYWORDS)
    parameters = [p for p in signature.parameters.values() if p.default is not p.empty and p.name not in taken]
    first_two = list(signature.parameters)[:2]
    # A budget that the user does not give is the run's, so that option has no default here.
    found = [Option(p.name, None if p.name == "budget" else p.default) for p in parameters if p.name not in first_two]
    return (*declared, *found)


def from_function(function: Callable[..., Any], usual: Form, name: str = "") -> Method:
    """Return a user's function as a method. `usual` is the form that it gets if its signature fits both."""
    inner = inspect.unwrap(getattr(function, "func", function))
    declared = dict(getattr(function, "gkls2py_declaration", None) or getattr(inner, "gkls2py_declaration", {}))
    name = declared.pop("name", None) or name or getattr(inner, "__name__", type(inner).__name__)
    signature = inspect.signature(function)
    parameters = signature.parameters
    form = _form(signature, usual)
    options = _options(signature, form, tuple(declared.pop("options", ())))

    def keywords(seed: int, budget: float, is_stated: bool, given: dict[str, Any], **limits: Any) -> dict[str, Any]:
        """Return the options, and what else the function asks for by naming it.

        A parameter `maxfev` or `budget` is told the budget. Where nobody has stated one, or another limit, the
        function keeps a default of its own.
        """
        offered = {"seed": seed, **limits}
        if "rng" in parameters:
            offered["rng"] = np.random.default_rng(seed)
        for key, limit in {"tol": Method.tol, "maxiter": budget}.items():
            if form == "solver" and key in parameters and parameters[key].default is signature.empty:
                offered.setdefault(key, limit)
        given = {key: value for key, value in given.items() if key != "budget" or value is not None}
        for key in {"maxfev", "budget"} & parameters.keys() - given.keys():
            if is_stated or parameters[key].default is None or parameters[key].default is signature.empty:
                offered[key] = int(budget) if budget < math.inf else budget
        return {**given, **{key: value for key, value in offered.items() if key in parameters}}

    def solve(run: Run, /, **given: Any) -> Status:
        budget = run.campaign_budget or run.budget()
        is_stated = bool(run.campaign_budget) or run.objective.maxfev < math.inf
        with seeded_globally(run.seed) if "seed" in run.given else nullcontext():
            if form == "custom method":
                from gkls2py.methods.adapters import custom_method  # It imports SciPy, which a solver does not need.

                return custom_method.solve(function, run, **keywords(run.seed, budget, is_stated, given))
            limits = {key: run.given[key] for key in ("tol", "maxiter") if key in run.given}
            if "maxiter" in parameters:  # It counts its own iterations.
                run.maxiter = math.inf
            return user_solver.solve(function, run, **keywords(run.seed, budget, is_stated, given, **limits))

    def search(f: Any, bounds: Any, budget: int, seed: int, /, **given: Any) -> None:
        with seeded_globally(seed):
            require_a_trial(f, function, function(f, bounds, **keywords(seed, budget, True, given)))

    described: dict[str, Any] = {"summary": "Your own solver.", "uses": "values", "is_global": True, "search": search}
    described["maxiter"] = math.inf
    offered = {**dict.fromkeys(option.name for option in options), **keywords(0, 0, True, {})}
    if form == "custom method":
        described = {"summary": "Your own method.", "takes_bounds": True, "maxiter": 10_000}
        offered.update(dict.fromkeys(CUSTOM_KEYWORDS))
    try:
        signature.bind(None, None, **offered)
    except TypeError:
        raise InputError(
            f"{name} must be callable as solve(f, bounds), or as SciPy calls a custom method, "
            f"method(fun, x0, **keywords); it takes {signature}."
        ) from None
    described["open_options"] = any(p.kind is p.VAR_KEYWORD for p in parameters.values())
    described["stochastic"] = None
    return Method(name=name, solve=solve, options=options, **{**described, **declared})
