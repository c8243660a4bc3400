"""Running one method on one GKLS function, inside a host."""

import math
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gkls2py.campaign.execution.counting import TrialCounter
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.records import Outcome
from gkls2py.campaign.rules import Goal, Rule, out_of_reach
from gkls2py.gkls.compile import loading
from gkls2py.gkls.function import GKLS
from gkls2py.gkls.parameters import KINDS, PENALTY
from gkls2py.methods.contract import Method
from gkls2py.methods.options import LIMITS
from gkls2py.methods.solver_run import CountedFunction, Finished
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array
from gkls2py.user_code.stopping import handled_exception

RETURNED = "It returned before a hit, with trials left."
HANG = 3.0  # A solver that has not met the end so many seconds after the time limit hangs, and its host ends.


class _Stopwatch:
    """A measure of a run's seconds, without those in which our kernels were compiled or loaded."""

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
    has_returned = threading.Event()
    failure = Outcome("error")

    def decided(outcome: Outcome) -> None:
        report(replace(outcome, seconds=stopwatch.seconds(), traceback=failure.traceback))
        is_over.set()

    def keep_time() -> None:
        """End the run at its time limit. If loading a kernel has put that off, tell the campaign to wait anew."""
        while not is_over.wait(max(options.time_limit - stopwatch.seconds(), 0.02)):
            if stopwatch.seconds() >= options.time_limit:
                counter.end("timeout", task.out_of_time)
                if not has_returned.wait(HANG) and handled_exception(counter.thread) is None:
                    os._exit(0)
            elif not is_over.is_set():
                started()

    kept_points = options.budget if task.action == "observe" else 0
    counter = TrialCounter(f, goal, options.budget, decided, options.count, options.until_stop, kept_points)
    started()
    stopwatch = _Stopwatch()
    timekeeper = threading.Thread(target=keep_time, daemon=True)
    timekeeper.start()
    try:
        with suppress(Finished):
            counter.end("gave up", _search(task, method, counter) or RETURNED)
    except BaseException as error:
        if not is_over.is_set():
            failure = task.failure(error)
            counter.end("error", failure.message)
    finally:
        counter.end("gave up", RETURNED)
        has_returned.set()
        timekeeper.join()


def _search(task: Task, method: Method, counter: TrialCounter) -> str | None:
    """Run the method until the counter ends the run, or else return the reason for which it gave up, if it has one.

    Solvers and round makers need the driver only for limits among their options.
    """
    f = counter.f
    counted = counter.function(task.seed)
    options = method.check(dict(task.solver.options))
    own = {**method.defaults, **options}
    needs_driver = any(limit.name in options for limit in LIMITS)
    if method.rounds and not needs_driver and (method.uses == "values" or f.kind != "ND"):
        rounds = method.rounds(np.array(f.bounds), **own)
        with suppress(StopIteration):
            points = next(rounds)
            while True:
                points = rounds.send(counter.round(points, method.uses != "values"))
    elif method.search and not needs_driver:
        return method.search(counted, list(f.bounds), task.options.budget, task.seed, **own)
    else:
        _under_the_driver(task, method, options, counted, f)
    return None


def _under_the_driver(task: Task, method: Method, options: dict[str, Any], counted: CountedFunction, f: GKLS) -> None:
    """Run a method as `minimize` would. Whenever it stops by itself, it starts again from a new point or seed.

    There are three exceptions. Under `until_stop` its stop is to end the run. A solver does its own restarts. And a
    deterministic global method would only repeat itself.
    """
    from gkls2py.methods.components.stop_rules import lower_nearby
    from gkls2py.methods.running import solve
    from gkls2py.problems import Problem

    box = np.array(f.bounds)
    calls: list[Any] = [counted.value, counted.gradient, counted.hessian][: 1 + KINDS.index(f.kind)]
    if task.solver.has_old_route:
        calls[:2] = [partial(_without_penalty, *pair) for pair in zip(calls, (math.inf, math.nan), strict=False)]
    problem = Problem(*calls, bounds=box, confined=True, vectorized=True)
    make_run = partial(solve, problem, method=method, check_success=False, limits=counted.limits)
    if method.search and not (task.solver.is_built_in or task.solver.has_old_route):
        make_run(counted.x0, options=options)
        return
    runs_once = task.options.until_stop or method.search or (method.is_global and method.stochastic is False)
    # Stored counts include the calls with which SciPy's local methods without derivatives had their success checked.
    is_checked = method.family == "SciPy" and method.uses == "values" and not method.is_global
    rng = np.random.default_rng(task.seed)
    while True:
        start = rng.uniform(*box.T)
        before = counted.trials()
        run = make_run(start, options={"seed": int(rng.integers(2**31)), **options})
        if is_checked and run.status == Status.CONVERGED:
            with suppress(Stop), np.errstate(all="ignore"):
                lower_nearby(run.point, run.tol, run.box)
        if runs_once or counted.trials() == before:
            return


def _without_penalty(evaluate: Callable[[Array], Any], stand_in: float, x: Array) -> Any:
    """Return what a user's method saw outside the box before format 4, so that its stored runs can be made again."""
    result = evaluate(x)
    return np.where(result == PENALTY, stand_in, result)[()]
