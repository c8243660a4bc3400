"""One method on one GKLS function, inside a worker process."""

import threading
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any

import numpy as np

from gkls2py.campaign.execution.counting import TrialCounter
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.records import Outcome
from gkls2py.campaign.rules import Goal, Rule, out_of_reach
from gkls2py.gkls.function import GKLS
from gkls2py.gkls.parameters import KINDS
from gkls2py.methods.contract import Method
from gkls2py.methods.minimization import solve
from gkls2py.methods.options import LIMITS
from gkls2py.problems import Problem
from gkls2py.support.arrays import Array
from gkls2py.support.shared_function import Finished, SharedFunction
from gkls2py.user_code.python import error_message

RETURNED = "It returned before a hit, with trials left."


def function_and_goal(task: Task) -> tuple[GKLS, Goal]:
    assert isinstance(task.group, GklsClass)
    f = GKLS(**task.group.keywords, number=task.key.function, kind=task.options.kind)
    if task.action == "observe":
        return f, out_of_reach(f.dim)
    return f, Rule.parse(task.options.rule).goal(f, task.group.side_share)


def out_of_time(task: Task) -> str:
    return f"It ran past the time limit of {task.options.time_limit:g} s."


def run(task: Task, method: Method, report: Callable[[Outcome], None]) -> None:
    f, goal = function_and_goal(task)
    options = task.options
    kept_points = options.budget if task.action == "observe" else 0
    counter = TrialCounter(f, goal, options.budget, report, options.count == "points", kept_points)
    clock = threading.Timer(options.time_limit, counter.end, ["timeout", out_of_time(task)])
    clock.daemon = True
    clock.start()
    try:
        with counter.function() as counted, suppress(Finished):
            counter.end("gave up", _search(task, method, counted, counter))
    except BaseException as error:
        counter.end("error", error_message(error, task.solver.path))
    finally:
        clock.cancel()
        counter.end("gave up", RETURNED)


def _answer_rounds(rounds: Generator[Array, Any, None], counter: TrialCounter, with_gradients: bool) -> str:
    with suppress(StopIteration):
        points = next(rounds)
        while True:
            points = rounds.send(counter.round(points, with_gradients))
    return RETURNED


def _search(task: Task, method: Method, counted: SharedFunction, counter: TrialCounter) -> str:
    """A method that stops by itself starts again, from a new point or seed, until the counter ends the run.

    A deterministic global one would only repeat itself, and a solver has had its whole turn. Those give up, and this
    returns the reason.
    """
    f = counter.f
    options = method.check(dict(task.solver.options))
    if not any(limit.name in options for limit in LIMITS):
        own = {**method.defaults, **options}
        if method.rounds and (method.uses == "values" or f.kind != "ND"):
            return _answer_rounds(method.rounds(np.array(f.bounds), **own), counter, method.uses != "values")
        if method.search:
            return method.search(counted, list(f.bounds), task.options.budget, task.seed, **own) or RETURNED
    if method.search or method.rounds:
        options.setdefault("maxfev", 3 * task.options.budget)  # in place of its default budget

    box = np.array(f.bounds)
    rng = np.random.default_rng(task.seed)
    derivatives = (counted.gradient, counted.hessian)[: KINDS.index(f.kind)]
    problem = Problem(counted, *derivatives, bounds=box, confined=True, vectorized=True)
    while True:
        start = rng.uniform(*box.T)
        seed = int(rng.integers(2**31))
        before = counter.trials
        solve(problem, start, method, {"seed": seed, **options}, check_success=False)
        if method.search or (method.is_global and method.stochastic is False) or counter.trials == before:
            return RETURNED
