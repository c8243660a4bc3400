"""What one call asks of a campaign's folder."""

import warnings
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from gkls2py.campaign import store, versions
from gkls2py.campaign.groups import ScalableProblem
from gkls2py.campaign.plan import Options, Plan
from gkls2py.campaign.records import FAILED, OUT_OF_TIME, Record, RunKey
from gkls2py.campaign.solvers import Solver, resolve_all
from gkls2py.errors import InputError, unknown_name
from gkls2py.files.options import split_methods, variants_of
from gkls2py.user_code.fingerprints import digest


@dataclass(frozen=True)
class Request:
    """The runs that a call asks for.

    Attributes:
        options: as they were asked for. Their functions and repeats may be fewer than the plan's.
        groups: the labels of the classes and the scalable problems.
        rerun: the labels of the solvers whose asked runs are made again.
        dropped: the labels whose stored runs are all deleted.
    """

    folder: Path
    options: Options
    groups: list[str]
    solvers: dict[str, Solver]
    rerun: frozenset[str]
    dropped: frozenset[str]

    @property
    def scope(self) -> str:
        """A digest of the asked runs, by which the same command is known again."""
        return digest(repr((sorted(self.groups), self.options.functions, self.options.repeats)).encode())

    def keys(self, plan: Plan, label: str) -> Iterator[RunKey]:
        """Yield every run that is asked of a solver. A deterministic one has no repeats, nor has a scalable problem."""
        repeats = self.options.repeats if plan.methods[label].stochastic else 1
        for group in self.groups:
            is_scalable = isinstance(plan.groups[group], ScalableProblem)
            for repeat in range(1 if is_scalable else repeats):
                for function in (1,) if is_scalable else self.options.functions:
                    yield RunKey(group, label, function, repeat)

    def replaces(self, plan: Plan, record: Record) -> bool:
        """Say whether a stored run is deleted: because it failed, has more time now, or the user has asked for that."""
        group, method, function, repeat = record.key
        outcome = record.outcome
        if method in self.dropped:
            return True
        if group not in self.groups or method not in self.solvers:
            return False
        is_asked = function in self.options.functions and repeat < self.options.repeats
        if not is_asked and not isinstance(plan.groups[group], ScalableProblem):
            return False
        its_limit = outcome.seconds if outcome.time_limit is None else outcome.time_limit  # Format 1 kept no limit.
        has_more_time = outcome.status in OUT_OF_TIME and its_limit < self.options.time_limit
        return method in self.rerun or outcome.status in FAILED or has_more_time


def make_request(
    folder: Path,
    plan: Plan,
    options: Options,
    groups: list[str],
    solvers: list[Solver],
    rerun: bool | str | Iterable[str],
    drop: str | Iterable[str],
) -> Request:
    """Return the request. Naming a source in `rerun` adds those of its stored variants that were not asked for."""
    asked = {solver.label: solver for solver in (_labelled_as_stored(solver, plan, folder) for solver in solvers)}
    dropped = {label_named(name, plan.methods, "method to drop") for name in _names(drop, plan.methods)}
    replaced = set()
    seen_sources = set()
    for name in list(asked) if rerun is True else _names(rerun or (), asked):
        of_source = [asked[name]] if rerun is True else [s for s in asked.values() if _is_source(name, s)]
        replaced |= {solver.label for solver in of_source} or {label_named(name, asked, "method to rerun")}
        if of_source and (source := versions.source_of(of_source[0], folder)) not in seen_sources:
            seen_sources.add(source)
            added = _other_variants(folder, plan, groups, of_source[0], {*asked, *dropped})
            asked |= added
            replaced |= added.keys()
    return Request(folder, options, groups, asked, frozenset(replaced), frozenset(dropped))


def _other_variants(folder: Path, plan: Plan, groups: list[str], solver: Solver, named: set[str]) -> dict[str, Solver]:
    """Return the variants of a solver that have runs on these groups and were not named, and warn of their rerun."""
    variants = versions.variants_in(plan, solver, folder)
    left_out = {label: variant for label, variant in variants.items() if variant and label not in named}
    if not left_out:
        return {}
    added = {label: left_out[label] for label in _labels_with_runs(folder, groups) if label in left_out}
    if added:
        warnings.warn(
            f"These stored variants of {solver.origin} are made again too: {', '.join(added)}. To delete one "
            f"instead, give --drop {next(iter(added))} (in Python, drop=...).",
            stacklevel=4,
        )
    return added


def _labels_with_runs(folder: Path, groups: list[str]) -> list[str]:
    return list(dict.fromkeys(record.key.method for record in store.read_records(folder) if record.key.group in groups))


def _labelled_as_stored(solver: Solver, plan: Plan, folder: Path) -> Solver:
    """Return a lone `functools.partial` under its keywords, if the folder has other variants of its function."""
    source = versions.source_of(solver, folder)
    stored = {label: entry for label, entry in plan.methods.items() if entry.source == source}
    if solver.label in plan.methods and (
        solver.label not in stored or stored[solver.label].arguments == solver.arguments
    ):
        return solver
    return replace(solver, label=solver.label_with_keywords) if stored else solver


def _is_source(name: str, solver: Solver) -> bool:
    if solver.path:
        return name == solver.origin or Path(name).resolve() == solver.path.resolve()
    return bool(solver.origin) and name in (solver.origin, solver.name)


def _names(given: str | Iterable[str], labels: Container[str]) -> list[str]:
    """Return the names in a list or in a text with commas. A label that holds a comma itself stays whole."""
    texts = list(map(str, [given] if isinstance(given, str | Path) else given))
    split = {text: [name for method in split_methods(text) for name in variants_of(method)] for text in texts}
    return [name for text in texts for name in ([text] if text in labels else split[text])]


def label_named(name: str, labels: Iterable[str], purpose: str) -> str:
    """Return the label of a method that is named by its label, or as it would be given to a campaign."""
    labels = list(labels)
    label = name
    if label not in labels:
        with suppress(InputError):
            label = resolve_all([name])[0].label
    if label not in labels:
        raise unknown_name(purpose, name, labels)
    return label
