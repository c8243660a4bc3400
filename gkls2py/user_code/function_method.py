"""This module makes a method of a user's function, from its signature and from `declare`, never from its text."""

import inspect
import math
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import fields
from functools import partial
from typing import Any, Literal, TypeVar

import numpy as np

from gkls2py.errors import InputError, unknown_name
from gkls2py.methods import solver_run
from gkls2py.methods.contract import Method, MethodFacts
from gkls2py.methods.driver import Run
from gkls2py.methods.options import LIMITS, Option
from gkls2py.methods.status import Status
from gkls2py.user_code.shared_function import require_a_trial

Form = Literal["solver", "custom method"]
Function = TypeVar("Function", bound=Callable[..., Any])

# The run supplies the parameters of these names, so they are no options.
_FROM_THE_RUN = ("seed", "rng", "bounds", *(option.name for option in LIMITS))
# SciPy calls a custom method with these keywords.
CUSTOM_KEYWORDS = ("args", "jac", "hess", "hessp", "bounds", "constraints", "callback", "tol", "maxiter")


def declare(**declared: Any) -> Callable[[Function], Function]:
    """Return a decorator that states facts about your solver or custom method, given as keywords.

    They are the fields that it shares with `Method`, such as `stochastic`, `options` and `summary`. None is required:
    the name is by default the function's, and the rest follows from its signature.

    >>> from gkls2py import Option
    >>> @declare(stochastic=True, options=[Option("size", 20, "The points of one batch.", kind=int, low=1)])
    ... def random_search(f, bounds, rng, size):
    ...     while True:
    ...         f(rng.uniform(*zip(*bounds), (size, len(bounds))))
    """
    known = [field.name for field in fields(MethodFacts)]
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
    """Say whether a function is a solve(f, bounds) or SciPy's method(fun, x0, ...).

    The name of its second parameter decides. Failing that, it is a solver if it cannot take SciPy's keywords, and
    otherwise it has the usual form.
    """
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


def _keywords(
    parameters: Mapping[str, inspect.Parameter],
    form: Form,
    seed: int,
    budget: float,
    is_budget_stated: bool,
    options: dict[str, Any],
    **limits: Any,
) -> dict[str, Any]:
    """Return the keywords for one call: the options, and whatever else the function asks for by naming it.

    A parameter `maxfev` or `budget` is told the budget. Where nobody has stated a budget, the function keeps a default
    of its own.
    """

    def is_required(key: str) -> bool:
        return key in parameters and parameters[key].default is inspect.Parameter.empty

    offered = {"seed": seed, **limits}
    if "rng" in parameters:
        offered["rng"] = np.random.default_rng(seed)
    for key, limit in {"tol": Method.tol, "maxiter": budget}.items():
        if form == "solver" and is_required(key):
            offered.setdefault(key, limit)
    options = {key: value for key, value in options.items() if key != "budget" or value is not None}
    for key in {"maxfev", "budget"} & parameters.keys() - options.keys():
        if is_budget_stated or is_required(key) or parameters[key].default is None:
            offered[key] = int(budget) if budget < math.inf else budget
    return {**options, **{key: value for key, value in offered.items() if key in parameters}}


def from_function(function: Callable[..., Any], usual: Form, name: str = "") -> Method:
    """Return a user's function as a method. `usual` is the form that it gets if its signature fits both."""
    inner = inspect.unwrap(getattr(function, "func", function))  # This looks through a partial and decorators.
    declared = dict(getattr(function, "gkls2py_declaration", None) or getattr(inner, "gkls2py_declaration", {}))
    name = declared.pop("name", None) or name or getattr(inner, "__name__", type(inner).__name__)
    signature = inspect.signature(function)
    parameters = signature.parameters
    form = _form(signature, usual)
    options = _options(signature, form, tuple(declared.pop("options", ())))
    keywords = partial(_keywords, parameters, form)

    def solve(run: Run, /, **given: Any) -> Status:
        budget = run.campaign_budget or run.budget()
        is_stated = bool(run.campaign_budget) or run.objective.maxfev < math.inf
        with seeded_globally(run.seed) if "seed" in run.given else nullcontext():
            if form == "custom method":
                from gkls2py.user_code import custom_method  # It imports SciPy, which a solver does not need.

                return custom_method.solve(function, run, **keywords(run.seed, budget, is_stated, given))
            limits = {key: run.given[key] for key in ("tol", "maxiter") if key in run.given}
            if "maxiter" in parameters:  # It counts its own iterations.
                run.maxiter = math.inf
            return solver_run.solve(function, run, **keywords(run.seed, budget, is_stated, given, **limits))

    def search(f: Any, bounds: Any, budget: int, seed: int, /, **given: Any) -> None:
        with seeded_globally(seed):
            require_a_trial(f, function, function(f, bounds, **keywords(seed, budget, True, given)))

    passed = [*(option.name for option in options), *keywords(0, 0, True, {})]
    facts: dict[str, Any]
    if form == "solver":
        facts = {"summary": "Your own solver.", "uses": "values", "is_global": True, "maxiter": math.inf}
        facts["search"] = search
    else:
        facts = {"summary": "Your own method.", "takes_bounds": True, "maxiter": 10_000}
        passed += CUSTOM_KEYWORDS
    _require_callable_with(passed, signature, name)
    facts["open_options"] = any(p.kind is p.VAR_KEYWORD for p in parameters.values())
    facts["stochastic"] = None
    return Method(name=name, solve=solve, options=options, **{**facts, **declared})


def _require_callable_with(keywords: list[str], signature: inspect.Signature, name: str) -> None:
    """Refuse a function that cannot be called with two arguments and these keywords, before any run is made."""
    try:
        signature.bind(None, None, **dict.fromkeys(keywords))
    except TypeError:
        raise InputError(
            f"{name} must be callable as solve(f, bounds), or as SciPy calls a custom method, "
            f"method(fun, x0, **keywords); it takes {signature}."
        ) from None
