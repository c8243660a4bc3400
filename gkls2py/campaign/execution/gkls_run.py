"""This module runs one method on one GKLS function, inside a host."""

import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from gkls2py.campaign.execution.counting import TrialCounter
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.records import Outcome
from gkls2py.campaign.rules import Goal, Rule, out_of_reach
from gkls2py.gkls.compile import loading
from gkls2py.gkls.function import GKLS
from gkls2py.gkls.parameters import KINDS
from gkls2py.methods.contract import Method
from gkls2py.methods.options import LIMITS
from gkls2py.support.arrays import Array
from gkls2py.user_code.shared_function import Finished, SharedFunction

RETURNED = "It returned before a hit, with trials left."


class _Stopwatch:
    """This measures a run's seconds, without those in which our kernels were compiled or loaded."""

    def __init__(self) -> None:
        self.zero = time.perf_counter() - loading.seconds()

    def seconds(self) -> float:
        return time.perf_counter() - loading.seconds() - self.zero


def function_and_goal(task: Task) -> tuple[GKLS, Goal]:
    """Return a task's function, and what counts as a hit on it.

    A run that only observes the solver has no hits, so that it shows as many points as possible.
    """
    assert isinstance(task.group, GklsClass)
    f = GKLS(**task.group.keywords, number=task.key.function, kind=task.options.kind, outside=task.options.outside)
    if task.action == "observe":
        return f, out_of_reach(f.dim)
    return f, Rule.parse(task.options.rule).goal(f, task.group.side_share)


def run(task: Task, method: Method, started: Callable[[], None], report: Callable[[Outcome], None]) -> None:
    """Make the run, and call `report` as soon as it is decided, even if the method goes on after that.

    `started` tells the campaign that the time limit applies from now on.
    """
    f, goal = function_and_goal(task)
    options = task.options
    is_over = threading.Event()
    failure = Outcome("error")

    def decided(outcome: Outcome) -> None:
        report(replace(outcome, seconds=stopwatch.seconds(), traceback=failure.traceback))
        is_over.set()

    def keep_time() -> None:
        """End the run at its time limit. If loading a kernel has put that off, tell the campaign to wait anew."""
        while not is_over.wait(max(options.time_limit - stopwatch.seconds(), 0.2)):
            if stopwatch.seconds() >= options.time_limit:
                counter.end("timeout", task.out_of_time)
            elif not is_over.is_set():
                started()

    kept_points = options.budget if task.action == "observe" else 0
    counter = TrialCounter(f, goal, options.budget, decided, options.count, options.until_stop, kept_points)
    started()
    stopwatch = _Stopwatch()
    timekeeper = threading.Thread(target=keep_time, daemon=True)
    timekeeper.start()
    try:
        with counter.function() as counted, suppress(Finished):
            counter.end("gave up", _search(task, method, counted, counter))
    except BaseException as error:
        if not is_over.is_set():
            failure = task.failure(error)
            counter.end("error", failure.message)
    finally:
        counter.end("gave up", RETURNED)
        timekeeper.join()


def _answer_rounds(rounds: Generator[Array, Any, None], counter: TrialCounter, with_gradients: bool) -> str:
    """Evaluate each array of points that a method's generator gives, and send the results back to it."""
    with suppress(StopIteration):
        points = next(rounds)
        while True:
            points = rounds.send(counter.round(points, with_gradients))
    return RETURNED


def _search(task: Task, method: Method, counted: SharedFunction, counter: TrialCounter) -> str:
    """Run the method until the counter ends the run, or else return the reason for which it gave up.

    It takes the quickest entry point that the method has. Only the driver enforces limits among the method's options,
    so those need the driver.
    """
    f = counter.f
    options = method.check(dict(task.solver.options))
    if not any(limit.name in options for limit in LIMITS):
        own = {**method.defaults, **options}
        if method.rounds and (method.uses == "values" or f.kind != "ND"):
            return _answer_rounds(method.rounds(np.array(f.bounds), **own), counter, method.uses != "values")
        if method.search:
            return method.search(counted, list(f.bounds), task.options.budget, task.seed, **own) or RETURNED
    return _search_under_the_driver(task, method, options, counted, counter)


def _search_under_the_driver(
    task: Task, method: Method, options: dict[str, Any], counted: SharedFunction, counter: TrialCounter
) -> str:
    """Run a method as `minimize` would. Whenever it stops by itself, it starts again from a new point or seed.

    There are three exceptions. Under `until_stop` its stop is to end the run. A user's solver does its own restarts.
    And a deterministic global method would only repeat itself.
    """
    from gkls2py.methods.running import solve
    from gkls2py.problems import Problem

    f = counter.f
    budget = min(task.options.budget, options.get("maxfev", task.options.budget))
    if method.search or method.rounds:
        # This replaces the driver's default budget. The driver counts in its own way, and must not end the run first.
        options.setdefault("maxfev", 10**15 if task.options.count == "batches" else 3 * task.options.budget)
    runs_once = task.options.until_stop or method.search or (method.is_global and method.stochastic is False)
    box = np.array(f.bounds)
    rng = np.random.default_rng(task.seed)
    derivatives = (counted.gradient, counted.hessian)[: KINDS.index(f.kind)]
    problem = Problem(counted, *derivatives, bounds=box, confined=True, vectorized=True)
    while True:
        start = rng.uniform(*box.T)
        seed = int(rng.integers(2**31))
        before = counter.trials
        solve(problem, start, method, {"seed": seed, **options}, check_success=False, campaign_budget=budget)
        if runs_once or counter.trials == before:
            return RETURNED
