"""This module turns the page's state into problems and results, through the calls that a script would make."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gkls2py import GKLS, problems
from gkls2py.errors import InputError, SetupError
from gkls2py.files.text import parse_options
from gkls2py.gkls import interpreter
from gkls2py.methods.contract import Method
from gkls2py.methods.options import SEED, Option
from gkls2py.methods.registry import METHODS
from gkls2py.methods.running import report, solve
from gkls2py.methods.status import FAILURES
from gkls2py.problems.builtin.gkls import from_gkls
from gkls2py.support.arrays import Array
from gkls2py.workbench.ending import Ending, ending_of
from gkls2py.workbench.plugins import Plugins, time_limit
from gkls2py.workbench.recording import Recording
from gkls2py.workbench.state import LIMITS, FieldError, ProblemChoice, RunRequest, Window, as_bounds, read_number

MOST_VALUES = 200_000
MOST_SECONDS = 10
# On the function that the page opens with, these methods take different paths from here, and end at different minima.
FIRST_START = (-0.4, -0.3)
FIRST_METHODS = ("bfgs", "nelder-mead", "hooke-jeeves")


class FinishedRun(NamedTuple):
    """This is a run that was made. `keywords` are those for `minimize`, and `values` lie along the recording's path."""

    method: Method
    keywords: dict[str, Any]
    result: Any
    recording: Recording
    values: Array
    ending: Ending
    nearest: tuple[float, float, bool] | None

    @property
    def has_failed(self) -> bool:
        """This says whether it ended at no minimum. Where the page cannot tell, the method's own status decides."""
        return self.result.status in FAILURES if self.ending == Ending.UNCLEAR else not self.ending.is_minimum


class ListedRun(NamedTuple):
    """A request with what came of it. One that still waits for a click has neither a run nor an error."""

    request: RunRequest
    run: FinishedRun | None = None
    error: str = ""


def load_kernels() -> None:
    """Compile what the page needs before it is served, so that no run's time limit has to include that."""
    interpreter.may_interpret(math.inf)
    f = GKLS(kind="D2")
    for evaluate in (f, f.gradient, f.hessian):
        for points in (f.x_min, f.minimizers, np.zeros((1000, 2))):
            evaluate(points)


def options_of(method: Method) -> tuple[Option, ...]:
    """Return the options of a method for which the page has no field of its own."""
    return method.options if method.stochastic is False else (*method.options, SEED)


def read_options(method: Method, typed: tuple[tuple[str, str], ...]) -> dict[str, Any]:
    """Return a method's options from the texts that were typed. A number may be written as a formula."""
    known = {option.name: option for option in options_of(method)}
    values = {}
    for name, text in typed:
        if name not in known:
            raise FieldError("methods", f"{method.name} has no option {name}.")
        try:
            value = parse_options([f"{name}={text}"])[name]
            number = read_number(text) if isinstance(value, str) and text not in known[name].choices else None
            values[name] = known[name].check(value if number is None else number)
        except InputError as error:
            raise FieldError("methods", f"{method.name}: {error}") from None
    return values


@lru_cache(64)
def _built_in(s: ProblemChoice) -> problems.Problem:
    if s.problem == "gkls":
        radius = round(s.share * s.distance / 2, 12)
        return from_gkls(GKLS(2, s.minima, -1.0, s.distance, radius, s.number, s.kind, outside="paraboloid"))
    return problems.formula(s.formula, 2) if s.problem == "formula" else problems.get(s.problem)


def _run(problem: problems.Problem, method: Method, request: RunRequest, box: Window | None) -> FinishedRun:
    """Make a run within the page's limits, record its steps, and find out where it ended."""
    keywords: dict[str, Any] = {"tol": request.tol, "maxiter": request.maxiter, "maxfev": MOST_VALUES}
    if box:
        keywords["bounds"] = as_bounds(box)
    if method.stochastic is None:  # A fixed seed lets the address give the same run again.
        keywords["seed"] = 0
    keywords.update(read_options(method, request.options))
    if method.warm_up:  # `solve` would do it too, but a compilation must not count against the time limit.
        method.warm_up()
    recording = Recording()
    start = (request.x, request.y)
    with time_limit(request.method), np.errstate(all="ignore"):
        run = solve(
            recording.recorded(problem), start, method, {**keywords, "maxtime": MOST_SECONDS}, recorder=recording
        )
        result = report(run, method)
        recording.close(result)
        ending = ending_of(problem, result.x)
        nearest = problem.nearest_minimizer(result.x)
        return FinishedRun(method, keywords, result, recording, problem(recording.path), ending, nearest)


@lru_cache(64)
def _outcome(problem: problems.Problem, method: Method, request: RunRequest, box: Window | None) -> ListedRun:
    try:
        return ListedRun(request, _run(problem, method, request, box))
    except (InputError, SetupError) as error:
        return ListedRun(request, error=str(error))
    except Exception as error:  # One method's failure must not take the other runs with it.
        return ListedRun(request, error=f"{type(error).__name__}: {error}")


class Backend:
    """This finds the problems and methods that the page names, built-in ones or plugins, and runs them."""

    def __init__(self, plugins: Plugins, first_methods: Sequence[str] = FIRST_METHODS) -> None:
        self.first_methods = first_methods
        self.plugins = plugins

    def problem(self, choice: ProblemChoice) -> problems.Problem:
        if choice.problem in (*problems.names(), "formula"):
            return _built_in(choice.function)
        plugin = self.plugins.scan().get(choice.problem)
        if not plugin or not plugin.problem:
            raise FieldError("problem", (plugin and plugin.error) or "There is no such problem. Is its plugin missing?")
        return plugin.problem

    def method(self, name: str) -> Method:
        if name in METHODS:
            return METHODS[name]
        plugin = self.plugins.scan().get(name)
        if not plugin or not plugin.method:
            raise FieldError("methods", (plugin and plugin.error) or "There is no such method. Is its plugin missing?")
        return plugin.method

    def usual_fields(self, name: str) -> dict[str, float]:
        """Return the limits of the plot and the start that suit a problem."""
        problem = problems.get(name) if name in problems.names() else None
        low, high = np.ravel(problem.bounds)[:2].tolist() if problem else (-5.0, 5.0)
        x, y = np.ravel(np.array(problem.x0 if problem else (0.0, 0.0))).tolist()
        if name == "gkls":
            x, y = FIRST_START
        return {"x": x, "y": y, **dict(zip(LIMITS, (low, high, low, high), strict=True))}

    def run(self, choice: ProblemChoice, request: RunRequest) -> ListedRun:
        """Return the outcome of a request. Recent ones are cached, because every change of the page asks for all."""
        try:
            problem = self.problem(choice)
            method = self.method(request.method)
        except FieldError as error:
            return ListedRun(request, error=str(error))
        if request.waits:
            return ListedRun(request)
        box = (request.box or choice.limits) if method.is_global else None
        return _outcome(problem, method, request._replace(box=None), box)._replace(request=request)
