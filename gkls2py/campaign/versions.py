"""Which stored methods are variants of one source, and what their digests say about its version."""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from gkls2py.campaign.plan import MethodEntry, Plan
from gkls2py.campaign.solvers import Solver, resolve_all
from gkls2py.errors import InputError
from gkls2py.files.options import split_outside_brackets
from gkls2py.user_code.fingerprints import Source, file_digest

EARLIER = "earlier"  # The version of a variant from before format 4 whose digest does not fit its file.


def source_of(solver: Solver, folder: Path) -> str:
    """Return what identifies a solver's source in a campaign's folder. A built-in method has nothing."""
    if solver.path is None:
        return solver.origin
    with suppress(ValueError):  # On Windows, no relative path leads to another drive.
        return Path(os.path.relpath(solver.path, folder.resolve())).as_posix()
    return solver.path.as_posix()


def entry_of(solver: Solver, folder: Path) -> MethodEntry:
    """Return a solver's entry, as far as it is known before the solver has run."""
    return MethodEntry(
        stochastic=False,
        evidence="untested",
        code=solver.code,
        is_own=not solver.is_built_in,
        source=source_of(solver, folder),
        version=solver.version,
        function=solver.name,
        arguments=solver.arguments,
    )


def label_parts(label: str) -> tuple[str, str, tuple[str, ...]]:
    """Return the stem, the function and the options in a label that the campaign has made."""
    stem, *parts = split_outside_brackets(label, ":") or [""]
    function = parts.pop(0) if parts and "=" not in parts[0] else ""
    return stem, function, tuple(part for part in parts if "=" in part)


def with_known_sources(plan: Plan, solvers: Sequence[Solver], folder: Path) -> Plan:
    """Return the plan in which each stored variant of these solvers' files names its source.

    Before format 4 only the label told that. A source that is gone is taken to have moved to the file of its name.
    """
    files = {solver.path.stem: solver for solver in solvers if solver.path}
    asked = {solver.label: solver for solver in solvers}
    entries = {}
    for label, entry in plan.methods.items():
        solver = asked.get(label) or files.get(Path(entry.source).stem if entry.source else label_parts(label)[0])
        if not (solver and solver.path and entry.is_own) or entry.evidence == "imported":
            continue
        if not entry.source:
            entries[label] = _from_an_earlier_format(label, entry, solver, folder)
        elif Path(entry.source).name == solver.origin and not (folder / entry.source).exists():
            entries[label] = replace(entry, source=source_of(solver, folder))
    return plan.with_entries(entries)


def _from_an_earlier_format(label: str, entry: MethodEntry, solver: Solver, folder: Path) -> MethodEntry:
    """Return an entry with its source. Its digest, which has the options in it, shows if it is of today's version."""
    variant = solver if label == solver.label else solver.variant(label, *label_parts(label)[1:])
    version = ""
    if _has_comparable_code(entry, solver):
        version = solver.version if entry.code == variant.code else EARLIER
    source = source_of(solver, folder)
    return replace(entry, source=source, version=version, function=variant.name, arguments=variant.arguments)


def variants_in(plan: Plan, solver: Solver, folder: Path) -> dict[str, Solver | None]:
    """Return the other stored variants of a solver's source. A function's cannot be made again, and are None."""
    source = source_of(solver, folder)
    return {
        label: None if solver.kind == "function" else solver.variant(label, entry.function, entry.arguments)
        for label, entry in plan.methods.items()
        if source and entry.source == source and label != solver.label
    }


def changed_source(stored: Mapping[str, Source], seen: Mapping[str, Source]) -> str | None:
    """Return the path of the first file that is not what it was."""
    return next((now.path for name, now in seen.items() if name in stored and stored[name].code != now.code), None)


def changed_on_disk(entry: MethodEntry, solver: Solver, seen: Mapping[str, Source]) -> str | None:
    """Return the path of a file that an entry's runs used, and that now differs on disk or as it was just seen."""
    sources = _comparable_sources(entry)
    on_disk = {  # Some files are imported only by some runs, so they are not among those that were seen just now.
        name: Source(source.path, code)
        for name, source in sources.items()
        if (code := file_digest((solver.folder or Path()) / source.path))
    }
    return changed_source(sources, {**on_disk, **seen})


def changed_code(label: str, stored: MethodEntry, solver: Solver, seen: Mapping[str, Source]) -> str | None:
    """Say what the digests show to have changed since a variant of the solver's source was stored, if anything."""
    if stored.evidence == "imported":
        return f"the counts of {label} were imported"
    if label == solver.label:
        has_changed = _has_comparable_code(stored, solver) and stored.code != solver.code
    else:
        has_changed = _are_different_versions(stored.version, solver.version)
    if has_changed:
        return f"the code of {label} has changed"
    file = changed_on_disk(stored, solver, seen)
    return file and f"{file}, which {label} uses, has changed"


def _are_different_versions(first: str, second: str) -> bool:
    """Say whether two digests prove a change. Those that two versions of Python made of a function prove nothing."""
    return bool(first and second) and first.split()[:-1] == second.split()[:-1] and first != second


def _has_comparable_code(stored: MethodEntry, solver: Solver) -> bool:
    """Say whether the stored digest was made as the solver's is. Where it was not, the replay alone must tell."""
    if solver.kind == "function":  # Its digest starts with the version of Python, whose bytecode it is made of.
        return stored.code.split()[:1] == solver.code.split()[:1]
    if solver.is_built_in:
        return bool(stored.code)  # Format 1 stored nothing for it.
    return stored.code_format >= {"python": 2, "octave": 4}.get(solver.kind, 3)


def _comparable_sources(stored: MethodEntry) -> dict[str, Source]:
    """Return the stored files whose digests can be compared. Before format 4, those of .m files were made otherwise."""
    return {n: s for n, s in stored.sources.items() if stored.code_format >= 4 or not s.path.endswith(".m")}


def merged_entry(stored: MethodEntry, now: MethodEntry) -> MethodEntry:
    """Return the entry of a solver that is unchanged. Its stored repeats are never dropped."""
    sources = {**_comparable_sources(stored), **now.sources}
    entry = replace(now, sources=sources, confirmed=stored.confirmed, has_old_route=stored.has_old_route)
    if now.evidence == "untested" or (stored.stochastic and not now.stochastic):
        return replace(entry, stochastic=stored.stochastic, evidence=stored.evidence)
    return entry


def doubts_about_versions(plan: Plan, labels: Sequence[str], folder: Path) -> Iterator[str]:
    """Yield a warning for each source whose variants among these labels are, or may be, of different versions.

    Only earlier formats allowed that. Their digests can be told apart with the file, if it is near the folder.
    """
    unknown = {label_parts(label)[0] for label in labels if not plan.methods[label].source}
    for file in (place / f"{stem}.py" for stem in unknown for place in (folder.resolve().parent, Path.cwd())):
        with suppress(InputError, OSError):
            plan = with_known_sources(plan, resolve_all(file), folder)
    families: dict[tuple[str, str], dict[str, MethodEntry]] = defaultdict(dict)
    for label in labels:
        if (entry := plan.methods[label]).is_own and entry.evidence != "imported":
            families[Path(entry.source).name or label_parts(label)[0], entry.source][label] = entry
    for (name, _), family in families.items():
        first, *others = family.values()
        names = ", ".join(family)
        if any(
            _are_different_versions(first.version, other.version)
            or changed_source(_comparable_sources(first), _comparable_sources(other))
            for other in others
        ):
            yield f"These rows mix two versions of {name}: {names}. Make them again with --rerun {name}."
        elif others and any(entry.version in ("", EARLIER) and entry.has_old_route for entry in family.values()):
            yield (
                f"These rows may mix two versions of {name}, which the release that made them did not check: {names}. "
                "If it was edited between them, make them again with --rerun."
            )
