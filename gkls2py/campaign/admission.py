"""The decision whether a request's solvers may add to the runs that a folder holds."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from gkls2py.campaign import store, versions
from gkls2py.campaign.execution.executors import LocalExecutor
from gkls2py.campaign.execution.replay import changes_since_stored
from gkls2py.campaign.plan import MethodEntry, Plan
from gkls2py.campaign.records import FAILED, Outcome, Record
from gkls2py.campaign.request import Request
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError

KeptRuns = dict[str, list[Record]]  # The stored runs that stay, by label, without their histories.


def admit(
    executor: LocalExecutor, plan: Plan, request: Request, entries: Mapping[str, MethodEntry]
) -> tuple[Request, set[str]]:
    """Return the request as it is carried out, and the labels that resume stored runs.

    Runs of another version of a solver's source are refused, if their digests or a replay show that. A rerun that was
    interrupted goes on where it stopped, unless the source has changed again.
    """
    interrupted = {label for label in request.rerun if label in plan.methods}
    interrupted = {label for label in interrupted if plan.methods[label].rerun_scope == request.scope}
    attempts = [replace(request, rerun=request.rerun - interrupted)] * bool(interrupted) + [request]
    for attempt in attempts:
        kept = _kept_runs(plan, attempt)
        if not (conflict := _first_conflict(executor, plan, attempt, entries, kept)):
            return attempt, kept.keys() & request.solvers.keys()
    assert conflict
    raise _refusal(plan, request, *conflict, kept)


def _kept_runs(plan: Plan, request: Request) -> KeptRuns:
    kept: KeptRuns = defaultdict(list)
    for record in store.read_records(request.folder):
        entry = plan.methods.get(record.key.method)
        outcome = record.outcome
        is_needed = entry and (entry.is_own or record.key.method not in kept)  # A built-in method is not replayed.
        if is_needed and outcome.status not in FAILED and not request.replaces(plan, record):
            kept[record.key.method].append(Record(record.key, Outcome(outcome.status, outcome.trials, outcome.seconds)))
    return dict(kept)


def _first_conflict(
    executor: LocalExecutor, plan: Plan, request: Request, entries: Mapping[str, MethodEntry], kept: KeptRuns
) -> tuple[Solver, str, str] | None:
    """Return an asked solver, the label of stored runs of another version of it, and the evidence."""
    replayed = {label: solver for label, solver in request.solvers.items() if label in kept}
    checked = [(solver, label) for label, solver in replayed.items()]
    # A variant that gets new runs must also fit the other variants of its source. One of those is replayed.
    starting = {entries[k].source: s for k, s in request.solvers.items() if k not in kept or k in request.rerun}
    resumed_sources = {entries[label].source for label in replayed}
    for source, solver in starting.items():
        others = versions.variants_in(plan, solver, request.folder)
        others = {label: other for label, other in others.items() if label in kept and label not in request.solvers}
        checked += [(solver, label) for label in others]
        if source not in resumed_sources:
            replayed |= dict([(label, other) for label, other in others.items() if other][:1])
    for solver, label in checked:
        if change := versions.changed_code(label, plan.methods[label], solver, entries[solver.label].sources):
            return solver, label, change
    own = {k: replace(s, has_old_route=plan.methods[k].has_old_route) for k, s in replayed.items() if not s.is_built_in}
    for label, change in changes_since_stored(executor, plan, request.folder, own, kept):
        return own[label], label, change
    return None


def _refusal(plan: Plan, request: Request, solver: Solver, label: str, change: str, kept: KeptRuns) -> InputError:
    """Return the error for stored results of another version of a solver, with the cure that suits the request."""
    name = solver.origin if solver.origin and plan.methods[label].evidence != "imported" else label
    can_be_rerun = label in request.solvers or solver.kind != "function"
    has_asked_runs = label not in request.rerun and any(record.key.group in request.groups for record in kept[label])
    if (has_asked_runs and can_be_rerun) or (label in request.solvers and label not in request.rerun):
        return InputError(
            f"{request.folder} holds other results: {change}. Replace them with --rerun {name} (in Python, "
            f"rerun={name!r}), or choose a new folder. To keep both versions, copy the solver under a new name."
        )
    groups = ", ".join(dict.fromkeys(record.key.group for record in kept[label]))
    return InputError(
        f"Nothing was deleted, because this would mix two versions: {change}, and {request.folder} holds runs of it "
        f"on {groups} that are not asked for now. Ask for all of them with --rerun {name} (in Python, rerun=True), or "
        f"delete them with --drop {label} (drop={label!r})."
    )
