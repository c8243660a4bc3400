"""The page's built-in problems."""

import math
from functools import lru_cache

import numpy as np

from gkls2py import GKLS, problems
from gkls2py.gkls import interpreter
from gkls2py.problems.builtin.gkls import from_gkls
from gkls2py.workbench.state import LIMITS, ProblemChoice

# On the function that the page opens with, these methods take different paths from here, and end at different minima.
FIRST_START = (-0.4, -0.3)
FIRST_METHODS = ("bfgs", "nelder-mead", "hooke-jeeves")


def is_built_in(problem: str) -> bool:
    return problem in (*problems.names(), "formula")


@lru_cache(64)
def built_in_problem(s: ProblemChoice) -> problems.Problem:
    if s.problem == "gkls":
        radius = round(s.share * s.distance / 2, 12)
        return from_gkls(GKLS(2, s.minima, -1.0, s.distance, radius, s.number, s.kind, outside="paraboloid"))
    return problems.formula(s.formula, 2) if s.problem == "formula" else problems.get(s.problem)


def usual_fields(name: str) -> dict[str, float]:
    """Return the limits of the plot and the start that suit a problem."""
    problem = problems.get(name) if name in problems.names() else None
    low, high = np.ravel(problem.bounds)[:2].tolist() if problem else (-5.0, 5.0)
    x, y = np.ravel(np.array(problem.x0 if problem else (0.0, 0.0))).tolist()
    if name == "gkls":
        x, y = FIRST_START
    return {"x": x, "y": y, **dict(zip(LIMITS, (low, high, low, high), strict=True))}


def load_kernels() -> None:
    """Compile what the page needs beforehand, so that no run's time limit has to include that."""
    interpreter.may_interpret(math.inf)
    f = GKLS(kind="D2")
    for evaluate in (f, f.gradient, f.hessian):
        for points in (f.x_min, f.minimizers, np.zeros((1000, 2))):
            evaluate(points)
