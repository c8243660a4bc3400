"""This module decides whether a folder can take what is asked now, and what its plan then is."""

import platform
import warnings
from collections.abc import Mapping
from dataclasses import fields, replace
from importlib.metadata import version
from pathlib import Path

from gkls2py.campaign.plan import FORMAT, MethodEntry, Options, Plan
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError
from gkls2py.user_code.fingerprints import Source, file_digest


def grown_options(folder: Path, stored: Options, asked: Options) -> Options:
    """Return the options of a campaign that has both the stored and the asked runs.

    It may gain functions, repeats and time. Any other difference is refused.
    """
    grown = replace(
        stored,
        functions=tuple(sorted({*stored.functions, *asked.functions})),
        repeats=max(stored.repeats, asked.repeats),
        time_limit=max(stored.time_limit, asked.time_limit),
    )
    differences = [
        f"{field.name} is {getattr(grown, field.name)} there and {getattr(asked, field.name)} here"
        for field in fields(Options)
        if field.name not in ("functions", "repeats") and getattr(grown, field.name) != getattr(asked, field.name)
    ]
    if differences:
        raise InputError(
            f"{folder} holds another campaign: {'; '.join(differences)}. "
            "Use what it was started with, or choose a new folder."
        )
    return grown


def changed_source(stored: Mapping[str, Source], seen: Mapping[str, Source]) -> str | None:
    """Return the path of the first file that is not what it was."""
    return next((now.path for name, now in seen.items() if name in stored and stored[name].code != now.code), None)


def changed_code(stored: MethodEntry, now: MethodEntry, solver: Solver) -> str | None:
    """Say what the digests show to have changed since the stored results were made, if anything."""
    if stored.evidence == "imported":
        return f"the counts of {solver.label} were imported"
    if _has_comparable_code(stored, solver) and stored.code != solver.code:
        return f"the code of {solver.label} has changed"
    sources = _comparable_sources(stored)
    on_disk = {  # Some files are imported only by some runs, so they are not among those that were seen just now.
        name: Source(source.path, code)
        for name, source in sources.items()
        if (code := file_digest((solver.folder or Path()) / source.path))
    }
    if file := changed_source(sources, {**on_disk, **now.sources}):
        return f"{file}, which {solver.label} uses, has changed"
    return None


def _has_comparable_code(stored: MethodEntry, solver: Solver) -> bool:
    """Say whether the stored digest was made as the solver's is. Where it was not, the replay alone must tell."""
    if solver.kind == "function":  # Its digest starts with the version of Python, whose bytecode it is made of.
        return stored.code.split()[:1] == solver.code.split()[:1]
    if solver.is_built_in:
        return bool(stored.code)  # Format 1 stored nothing for it.
    return stored.code_format == FORMAT or (stored.code_format == 2 and solver.kind == "python")


def _comparable_sources(stored: MethodEntry) -> dict[str, Source]:
    """Return the stored files whose digests can be compared. Format 2 made those of .m files in another way."""
    return {n: s for n, s in stored.sources.items() if stored.code_format == FORMAT or not s.path.endswith(".m")}


def merged_entry(stored: MethodEntry, now: MethodEntry) -> MethodEntry:
    """Return the entry of a solver that is unchanged. Its stored repeats are never dropped."""
    entry = replace(now, sources={**_comparable_sources(stored), **now.sources}, confirmed=stored.confirmed)
    if now.evidence == "untested" or (stored.stochastic and not now.stochastic):
        return replace(entry, stochastic=stored.stochastic, evidence=stored.evidence)
    return entry


def with_libraries(folder: Path, plan: Plan) -> Plan:
    """Add the present versions of Python and the libraries to those that have worked on the campaign."""
    names = ("gkls2py", "numpy", "scipy", "numba")
    now = {"python": platform.python_version(), **{name: version(name) for name in names}}
    if now in plan.libraries:
        return plan
    if plan.libraries:
        warnings.warn(f"{folder} was started with other library versions. Its report lists them all.", stacklevel=2)
    return replace(plan, libraries=(*plan.libraries, now))
