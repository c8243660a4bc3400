"""This module finds out whether a solver is stochastic, as it declares or as its points show."""

import time
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from gkls2py.campaign.execution.executors import LocalExecutor
from gkls2py.campaign.execution.replay import CLOCK_TICK, differ
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass, Group
from gkls2py.campaign.plan import MethodEntry, Options, Plan
from gkls2py.campaign.records import CUT_OFF, Outcome, Record, RunKey
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError
from gkls2py.user_code.program import FLUSH_HINT

# These bound a run that is made to observe a solver.
MOST_TRIALS = 1000
MOST_SECONDS = 5.0


@dataclass(frozen=True)
class Observation:
    """An observation is what is known of a solver before its runs.

    `probe` holds a brief run that was made to see its points: the task, its outcome, and the time when it ended.
    """

    entry: MethodEntry
    probe: tuple[Task, Outcome, float] | None = None


def observe(executor: LocalExecutor, solver: Solver, groups: Mapping[str, Group], options: Options) -> Observation:
    """Load a solver, and return what shows of it: whether it is stochastic, and which of the user's files it uses.

    A brief run is made twice under one seed and once under another, and the points are compared. A solver that cannot
    be loaded is refused.
    """
    if solver.is_built_in:
        return Observation(_built_in(solver, groups))
    checked = _check(executor, solver, groups, options)
    entry = MethodEntry(False, "untested", solver.code, sources=checked.sources)
    label = next((label for label, group in groups.items() if isinstance(group, GklsClass)), None)
    if label is None:
        return Observation(entry)
    brief = replace(options, budget=min(options.budget, MOST_TRIALS), time_limit=min(options.time_limit, MOST_SECONDS))
    probe = Task(solver, RunKey(label, solver.label, options.functions[0], 0), groups[label], brief, "observe")
    first = executor.perform_one(probe)
    if first.status == "timeout" and not first.trials and solver.kind == "program":
        warnings.warn(f"{solver.label} has printed no point. {FLUSH_HINT}", stacklevel=2)
    again = executor.perform_one(probe)
    other = executor.perform_one(replace(probe, key=probe.key._replace(repeat=1)))
    entry = replace(entry, sources={**entry.sources, **first.sources, **again.sources, **other.sources})

    follows_its_seed = _same_points(first, again)
    differs = not (follows_its_seed and _same_points(first, other))
    declared = checked.declared_stochastic if solver.stochastic is None else solver.stochastic
    if checked.status == "local":
        entry = replace(entry, stochastic=True, evidence="random starts")
    elif declared is None:
        entry = replace(entry, stochastic=differs, evidence="observed" if follows_its_seed else "unseeded")
    else:
        entry = replace(entry, stochastic=declared, evidence="declared")
        if differs and not declared:
            warnings.warn(
                f"{solver.label} is declared deterministic, but its points differ between runs.", stacklevel=2
            )
    return Observation(entry, (probe, first, time.monotonic()))


def _built_in(solver: Solver, groups: Mapping[str, Group]) -> MethodEntry:
    """Return the entry of a built-in method. A local one counts as stochastic, because its starts are random."""
    from gkls2py.methods.registry import find

    method = find(solver.name)
    for group in groups.values():
        if isinstance(group, GklsClass):
            method.require_fit(group.dim)
    if method.is_global:
        return MethodEntry(bool(method.stochastic), "declared", solver.code)
    return MethodEntry(True, "random starts", solver.code)


def _check(executor: LocalExecutor, solver: Solver, groups: Mapping[str, Group], options: Options) -> Outcome:
    """Load a user's solver for the class with the most variables, and refuse it if that fails."""
    label = max(groups, key=lambda label: getattr(groups[label], "dim", 0))
    outcome = executor.perform_one(Task(solver, RunKey(label, solver.label, 1, 0), groups[label], options, "check"))
    if outcome.status not in ("ready", "local"):
        raise InputError(f"{solver.label} cannot be used. {outcome.message}")
    if outcome.message:
        warnings.warn(outcome.message, stacklevel=2)
    return outcome


def _same_points(a: Outcome, b: Outcome) -> bool:
    """Say whether two observed runs have the same points. One that was cut off is compared as far as it got."""
    shared = min(len(a.points), len(b.points)) if a.status in CUT_OFF or b.status in CUT_OFF else None
    return repr(a.points[:shared]) == repr(b.points[:shared])  # As text, NaN equals NaN.


def observe_again(
    executor: LocalExecutor, solver: Solver, observation: Observation, plan: Plan, records: Iterable[Record]
) -> MethodEntry:
    """Return the entry of a solver that has seemed deterministic, after two further tests.

    It may seed itself from the clock, so its brief run is repeated once the clock shows another second. And it may draw
    its first random number late, so its longest runs on these records' groups are repeated under a second seed.
    """
    entry = plan.methods[solver.label]
    longest: dict[tuple[str, str], Record] = {}
    for record in records:
        group = record.key.group
        outcome = record.outcome
        if group not in entry.confirmed and isinstance(plan.groups[group], GklsClass) and outcome.status not in CUT_OFF:
            rival = longest.setdefault((group, outcome.status), record)
            if outcome.trials > rival.outcome.trials:
                longest[group, outcome.status] = record
    if not longest or not observation.probe:
        return entry
    first = {record.key._replace(repeat=1): record.outcome for record in longest.values()}
    again = [Task(solver, key, plan.groups[key.group], plan.options) for key in first]
    differences = [o.status not in CUT_OFF and differ(first[task.key], o) for task, o in executor.perform(again)]
    probe, probed, when = observation.probe
    time.sleep(max(0.0, when + CLOCK_TICK - time.monotonic()))
    if not _same_points(probed, executor.perform_one(probe)):
        return replace(entry, stochastic=True, evidence="unseeded")
    confirmed = tuple(sorted({*entry.confirmed, *(key.group for key in first)}))
    return replace(entry, stochastic=any(differences), confirmed=confirmed)
