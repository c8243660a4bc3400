"""Finding out whether a solver is stochastic, as it declares or as its points show."""

import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from gkls2py.campaign.execution.executors import LocalExecutor
from gkls2py.campaign.execution.replay import CLOCK_TICK, differ
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.plan import MethodEntry, Plan
from gkls2py.campaign.records import CUT_OFF, Outcome, Record, RunKey
from gkls2py.campaign.request import Request
from gkls2py.campaign.solvers import Solver
from gkls2py.campaign.versions import entry_of
from gkls2py.errors import InputError
from gkls2py.user_code.loading import as_method
from gkls2py.user_code.program import FLUSH_HINT

# These bound a run that is made to observe a solver.
MOST_TRIALS = 1000
MOST_SECONDS = 5.0


@dataclass(frozen=True)
class Observation:
    """What is known of a solver before its runs.

    `probe` holds a brief run that was made to see its points: the task, its outcome, and the time when it ended.
    """

    entry: MethodEntry
    probe: tuple[Task, Outcome, float] | None = None
    follows_its_seed: bool = True


def observe(executor: LocalExecutor, plan: Plan, request: Request) -> dict[str, Observation]:
    """Load the solvers side by side, and return whether each is stochastic and which of the user's files it uses.

    A brief run is made twice under one seed and once under another, and the points are compared. A solver that cannot
    be loaded is refused.
    """
    own = [solver for solver in request.solvers.values() if not solver.is_built_in]
    checks = dict(_checks(executor, plan, request, own))
    group = next((group for group in request.groups if isinstance(plan.groups[group], GklsClass)), None)
    probes = []
    for solver in own if group else ():
        for repeat in (0, 0, 1):
            task = Task.of(plan, solver, RunKey(str(group), solver.label, request.options.functions[0], repeat))
            brief = {
                "budget": min(task.options.budget, MOST_TRIALS),
                "time_limit": min(task.options.time_limit, MOST_SECONDS),
            }
            probes.append(replace(task.with_options(**brief), action="observe"))
    probed = iter(zip(probes, executor.outcomes(probes), strict=True))
    found = {}
    for label, solver in request.solvers.items():
        entry = entry_of(solver, request.folder)
        if solver.is_built_in:
            found[label] = Observation(_built_in(solver, entry, plan, request))
        elif group:
            found[label] = _observed(entry, checks[label], list(islice(probed, 3)))
        else:
            found[label] = Observation(replace(entry, sources=checks[label].sources))
    return found


def _checks(executor: LocalExecutor, plan: Plan, request: Request, own: list[Solver]) -> Iterator[tuple[str, Outcome]]:
    """Load each of the user's solvers for the class with the most variables, and refuse one that fails.

    A lone solver is loaded in several hosts at once, because its probes would otherwise wait for them in turn.
    """
    group = max(request.groups, key=lambda label: getattr(plan.groups[label], "dim", 0))
    tasks = [replace(Task.of(plan, solver, RunKey(group, solver.label, 1, 0)), action="check") for solver in own]
    said = {""}
    for task, outcome in executor.perform(tasks * (min(executor.slots(), 3) if len(tasks) == 1 else 1)):
        if outcome.status not in ("ready", "local"):
            raise InputError(f"{task.solver.label} cannot be used. {outcome.message}")
        if outcome.message not in said:
            warnings.warn(outcome.message, stacklevel=2)
            said.add(outcome.message)
        yield task.solver.label, outcome


def _observed(entry: MethodEntry, checked: Outcome, probes: Sequence[tuple[Task, Outcome]]) -> Observation:
    """Return what a solver's declaration and its three brief runs show."""
    (task, first), (_, again), (_, other) = probes
    solver = task.solver
    if FLUSH_HINT in first.message:
        warnings.warn(f"{solver.label}: {FLUSH_HINT}", stacklevel=2)
    entry = replace(entry, sources={**checked.sources, **first.sources, **again.sources, **other.sources})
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
    return Observation(entry, (task, first, time.monotonic()), follows_its_seed or first.is_parallel)


def _built_in(solver: Solver, entry: MethodEntry, plan: Plan, request: Request) -> MethodEntry:
    """Return the entry of a built-in method. A local one counts as stochastic, because its starts are random."""
    method = as_method(solver.name)
    for group in map(plan.groups.get, request.groups):
        if isinstance(group, GklsClass):
            method.require_fit(group.dim)
    if method.is_global:
        return replace(entry, stochastic=bool(method.stochastic), evidence="declared")
    return replace(entry, stochastic=True, evidence="random starts")


def _same_points(a: Outcome, b: Outcome) -> bool:
    """Say whether two observed runs have the same points. One that was cut off is compared as far as it got."""
    shared = min(len(a.points), len(b.points)) if a.status in CUT_OFF or b.status in CUT_OFF else None
    return repr(a.points[:shared]) == repr(b.points[:shared])  # As text, NaN equals NaN.


def observe_again(
    executor: LocalExecutor, solver: Solver, observation: Observation, plan: Plan, records: Iterable[Record]
) -> MethodEntry:
    """Return the entry of a solver that has seemed deterministic, after two further tests.

    It may seed itself from the clock, so its brief run is repeated once the clock shows another second. And it may draw
    its first random number late, so these records, which are its longest runs, are repeated under a second seed.
    """
    entry = plan.methods[solver.label]
    groups = {label for label, group in plan.groups.items() if isinstance(group, GklsClass)} - set(entry.confirmed)
    longest = [record for record in records if record.key.group in groups and record.outcome.status not in CUT_OFF]
    if not longest or not observation.probe:
        return entry
    first = {record.key._replace(repeat=1): record.outcome for record in longest}
    again = [Task.of(plan, solver, key) for key in first]
    differences = [o.status not in CUT_OFF and differ(first[task.key], o) for task, o in executor.perform(again)]
    probe, probed, when = observation.probe
    time.sleep(max(0.0, when + CLOCK_TICK - time.monotonic()))
    if not _same_points(probed, *executor.outcomes([probe])):
        return replace(entry, stochastic=True, evidence="unseeded")
    confirmed = tuple(sorted({*entry.confirmed, *(key.group for key in first)}))
    return replace(entry, stochastic=any(differences), confirmed=confirmed)
