"""This module checks that stored results are still those of a solver, by making a few of them again.

That notices a rebuilt library, a changed data file and an upgrade alike.
"""

import math
import time
import warnings
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from gkls2py.campaign.execution.executors import LocalExecutor
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.history import BUDGETS
from gkls2py.campaign.plan import Plan
from gkls2py.campaign.records import CUT_OFF, OUT_OF_TIME, Outcome, Record
from gkls2py.campaign.solvers import Solver

MOST_SECONDS = 10.0  # A longer run is compared only as far as it gets in this time.
CLOCK_TICK = 1.1  # After this many seconds, a solver that seeds itself from the clock has another seed.


def first_difference(executor: LocalExecutor, solver: Solver, plan: Plan, records: Sequence[Record]) -> str | None:
    """Describe a stored run that the solver now makes otherwise, or return None if there is no proof of one."""
    stored = {record.key: record.outcome for record in _selection(records)}
    brief = replace(plan.options, time_limit=min(plan.options.time_limit, MOST_SECONDS))
    tasks = [Task(solver, key, plan.groups[key.group], brief) for key in stored]
    differing = [(task, now) for task, now in executor.perform(tasks) if differ(stored[task.key], now)]
    if not differing:
        return None
    task, now = differing[0]
    if not _repeats_itself(executor, task, now):
        warnings.warn(
            f"{solver.label} does not repeat its runs under one seed, so only its files were checked for changes. "
            f"If anything else about it has changed, replace its stored results with --rerun {solver.label}.",
            stacklevel=2,
        )
        return None
    before = stored[task.key]
    place = f"its run on function {task.key.function} of {task.key.group}"
    if (before.status, before.trials) == (now.status, now.trials):
        return f"{solver.label} has changed, for {place} now sees other values"
    return f"{solver.label} has changed, for {place} was {_in_words(before)}, and is now {_in_words(now)}"


def _selection(records: Sequence[Record]) -> list[Record]:
    """Choose the shortest, a middle and the longest run of each ending, preferably of those that are quick enough."""
    by_ending = defaultdict(list)
    for record in records:
        if record.outcome.status not in (*CUT_OFF, *OUT_OF_TIME):
            by_ending[record.outcome.status].append(record)
    chosen = []
    for runs in by_ending.values():
        runs.sort(key=lambda record: (record.outcome.trials, record.key))
        quick = [record for record in runs if record.outcome.seconds < MOST_SECONDS / 2] or runs[:1]
        chosen += [quick[position] for position in sorted({0, len(quick) // 2, len(quick) - 1})]
    return chosen


def _repeats_itself(executor: LocalExecutor, task: Task, first: Outcome) -> bool:
    """Say whether a run always comes out the same under its seed.

    It is made three times more, because racing threads can agree once by chance.
    """
    time.sleep(CLOCK_TICK)
    repeats = list(executor.perform([task] * 3))
    return not any(differ(first, again) for _, again in repeats)


def differ(a: Outcome, b: Outcome) -> bool:
    """Say whether two outcomes cannot be of the same run. One that ran out of time counts as far as it got."""
    is_cut_short = [outcome.status in OUT_OF_TIME for outcome in (a, b)]
    if not any(is_cut_short) and (a.status, a.trials, a.iterations) != (b.status, b.trials, b.iterations):
        return True
    if is_cut_short[0] != is_cut_short[1]:
        short, whole = (a, b) if is_cut_short[0] else (b, a)
        if short.trials > whole.trials:
            return True
    if a.best is None or b.best is None:  # Scalable problems and format 1 have no history of best values.
        return False
    # A stored history is exact at these numbers of trials. The tolerance allows for the rounding of another platform.
    shared = min(a.trials, b.trials)
    checkpoints = BUDGETS[shared >= BUDGETS].tolist()
    if not any(is_cut_short):
        checkpoints.append(shared)
    return not all(math.isclose(_best_after(a, k), _best_after(b, k), abs_tol=1e-9) for k in checkpoints)


def _best_after(outcome: Outcome, trials: int) -> float:
    return min((value for trial, value in outcome.best or () if trial <= trials), default=math.inf)


def _in_words(outcome: Outcome) -> str:
    reason = f" ({outcome.message})" if outcome.status in CUT_OFF else ""
    trials = "1 trial" if outcome.trials == 1 else f"{outcome.trials:,} trials"
    return f"'{outcome.status}' after {trials}{reason}"
