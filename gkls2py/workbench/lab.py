"""From the page's state to problems and results, through the same calls that a script would make."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gkls2py import GKLS, minimize, problems
from gkls2py.arrays import Array
from gkls2py.errors import InputError, SetupError
from gkls2py.methods.contract import Method
from gkls2py.methods.registry import METHODS
from gkls2py.problems.builtin.gkls import from_gkls
from gkls2py.workbench.plugins import Plugins, time_limit
from gkls2py.workbench.state import LIMITS, Attempt, FieldError, Subject

WORK_LIMITS = {"maxfev": 200_000, "maxtime": 10}


class Outcome(NamedTuple):
    attempt: Attempt
    error: str = ""
    result: Any = None
    values: Array = np.empty(0)  # along the path
    nearest: tuple[float, float, bool] | None = None


@lru_cache(64)
def _built_in(s: Subject) -> problems.Problem:
    if s.problem == "gkls":
        radius = round(s.share * s.distance / 2, 12)
        return from_gkls(GKLS(2, s.minima, -1.0, s.distance, radius, s.number, s.kind, outside="paraboloid"))
    return problems.formula(s.formula, 2) if s.problem == "formula" else problems.get(s.problem)


@lru_cache(256)
def _run(problem: problems.Problem, method: Method, subject: Subject, attempt: Attempt) -> Outcome:
    options: dict[str, Any] = {"tol": attempt.tol, "maxiter": attempt.maxiter, "path": True, **WORK_LIMITS}
    if method.is_global:
        options["bounds"] = subject.bounds
    if method.stochastic is None:  # so that the address gives the same run again
        options["seed"] = 0
    try:
        with time_limit(attempt.method), np.errstate(all="ignore"):
            result = minimize(problem, (attempt.x, attempt.y), method, **options)
            return Outcome(attempt, "", result, problem(result.path), problem.nearest_minimizer(result.x))
    except (InputError, SetupError) as error:
        return Outcome(attempt, str(error))
    except Exception as error:  # one method's failure must not take the other runs with it
        return Outcome(attempt, f"{type(error).__name__}: {error}")


class Lab:
    def __init__(self, plugins: Plugins) -> None:
        self.plugins = plugins

    def problem(self, subject: Subject) -> problems.Problem:
        if subject.problem in (*problems.names(), "formula"):
            return _built_in(subject)
        plugin = self.plugins.scan().get(subject.problem)
        if not plugin or not plugin.problem:
            raise FieldError("problem", (plugin and plugin.error) or "There is no such problem. Is its plugin missing?")
        return plugin.problem

    def usual_fields(self, name: str) -> dict[str, float]:
        """The plot limits and the start that suit a problem."""
        problem = problems.get(name) if name in problems.names() else None
        low, high = np.ravel(problem.bounds)[:2].tolist() if problem else (-5.0, 5.0)
        x, y = np.ravel(np.array(problem.x0 if problem else (0.0, 0.0))).tolist()
        return {"x": x, "y": y, **dict(zip(LIMITS, (low, high, low, high), strict=True))}

    def run(self, subject: Subject, attempt: Attempt) -> Outcome:
        if (method := METHODS.get(attempt.method)) is None:
            plugin = self.plugins.scan().get(attempt.method)
            if not plugin or not (method := plugin.method):
                return Outcome(attempt, (plugin and plugin.error) or "There is no such method. Is its plugin missing?")
        return _run(self.problem(subject), method, subject, attempt)
