"""Whether a solver is stochastic: as it declares, or as its points show under two seeds. Its text is never read."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

from gkls2py.campaign.execution.executors import Cores
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.groups import GklsClass, Group
from gkls2py.campaign.plan import MethodEntry, Options
from gkls2py.campaign.records import CUT_OFF, Outcome, RunKey
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError

MOST_TRIALS, MOST_SECONDS = 1000, 5.0  # of a run that is made to observe a solver


def _built_in(solver: Solver, groups: Mapping[str, Group]) -> MethodEntry:
    from gkls2py.methods.registry import METHODS

    method = METHODS[solver.name]
    for group in groups.values():
        if isinstance(group, GklsClass):
            method.require_fit(group.dim)
    if method.is_global:
        return MethodEntry(bool(method.stochastic), "declared", solver.code)
    return MethodEntry(True, "random starts", solver.code)


def _same_points(a: Outcome, b: Outcome) -> bool:
    """A run that was cut off says nothing about the points that it did not reach."""
    shared = min(len(a.points), len(b.points)) if a.status in CUT_OFF or b.status in CUT_OFF else None
    return repr(a.points[:shared]) == repr(b.points[:shared])  # as text, in which NaN equals NaN


def _check(place: Cores, solver: Solver, groups: Mapping[str, Group], options: Options) -> Outcome:
    label = max(groups, key=lambda label: getattr(groups[label], "dim", 0))
    ((_, outcome),) = place.perform([Task(solver, RunKey(label, solver.label, 1, 0), groups[label], options, "check")])
    if outcome.status not in ("ready", "local"):
        raise InputError(f"{solver.label} cannot be used. {outcome.message}")
    return outcome


def examine(place: Cores, solver: Solver, groups: Mapping[str, Group], options: Options) -> tuple[Solver, MethodEntry]:
    """Refuses a solver that cannot be loaded. The solver comes back with what its workers may import ahead."""
    if solver.is_built_in:
        return solver, _built_in(solver, groups)
    checked = _check(place, solver, groups, options)
    entry = MethodEntry(False, "untested", solver.code, sources=checked.sources)
    label = next((label for label, group in groups.items() if isinstance(group, GklsClass)), None)
    if label is None:
        return solver, entry

    brief = replace(options, budget=min(options.budget, MOST_TRIALS), time_limit=min(options.time_limit, MOST_SECONDS))
    keys = [RunKey(label, solver.label, options.functions[0], repeat) for repeat in (0, 0, 1)]
    made = place.perform(Task(solver, key, groups[label], brief, "observe") for key in keys)
    first, again, other = (outcome for _, outcome in sorted(made, key=lambda pair: pair[0].key.repeat))
    entry = replace(entry, sources={**entry.sources, **first.sources, **other.sources})
    follows_its_seed = _same_points(first, again)
    if follows_its_seed:  # otherwise a library may seed itself as it is imported, and must do so for each run
        solver = replace(solver, libraries=first.libraries)

    differs = not (follows_its_seed and _same_points(first, other))
    declared = checked.declared_stochastic if solver.stochastic is None else solver.stochastic
    if checked.status == "local":
        return solver, replace(entry, stochastic=True, evidence="random starts")
    if declared is None:
        return solver, replace(entry, stochastic=differs, evidence="observed" if follows_its_seed else "unseeded")
    if differs and not declared:
        warnings.warn(f"{solver.label} is declared deterministic, but its points differ between runs.", stacklevel=2)
    return solver, replace(entry, stochastic=declared, evidence="declared")
