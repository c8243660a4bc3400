"""Whether a folder can take what is asked now, and what its plan then is."""

import platform
import warnings
from collections.abc import Mapping
from dataclasses import fields, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from gkls2py.campaign.fingerprints import Source, file_digest
from gkls2py.campaign.plan import MethodEntry, Options, Plan
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError


def brief(value: Any) -> str:
    if not isinstance(value, tuple):
        return str(value)
    is_range = len(value) > 2 and value == tuple(range(value[0], value[-1] + 1))
    return f"{value[0]}-{value[-1]}" if is_range else ",".join(map(str, value))


def require_same_options(folder: Path, stored: Options, asked: Options) -> None:
    """Only the time limit may grow."""
    stored = replace(stored, time_limit=max(stored.time_limit, asked.time_limit))
    differences = [
        f"{name} is {brief(getattr(stored, name))} there and {brief(getattr(asked, name))} here"
        for name in (field.name for field in fields(Options))
        if getattr(stored, name) != getattr(asked, name)
    ]
    if differences:
        raise InputError(
            f"{folder} holds another campaign: {'; '.join(differences)}. "
            "Use what it was started with, or choose a new folder."
        )


def changed_source(stored: Mapping[str, Source], seen: Mapping[str, Source]) -> str | None:
    """The first file that is not what it was."""
    return next((now.path for name, now in seen.items() if name in stored and stored[name].code != now.code), None)


def _as_they_are_now(stored: Mapping[str, Source], solver: Solver) -> dict[str, Source]:
    """For the files that only some runs import."""
    codes = {name: file_digest((solver.folder or Path()) / source.path) for name, source in stored.items()}
    return {name: Source(stored[name].path, code) for name, code in codes.items() if code}


def _what_changed(stored: MethodEntry, now: MethodEntry, solver: Solver) -> str | None:
    if stored.evidence == "imported":
        return f"the counts of {solver.label} were imported"
    if stored.code != (solver.format_1_code if stored.code_format == 1 else solver.code):
        return f"the code of {solver.label} has changed"
    if file := changed_source(stored.sources, {**_as_they_are_now(stored.sources, solver), **now.sources}):
        return f"{file}, which {solver.label} uses, has changed"
    return None


def merged_entry(folder: Path, stored: MethodEntry | None, now: MethodEntry, solver: Solver) -> MethodEntry:
    if stored is None:
        return now
    if change := _what_changed(stored, now, solver):
        raise InputError(
            f"{folder} holds other results: {change}. "
            f"Replace them with --rerun {solver.label}, give the solver a new name, or choose a new folder."
        )
    entry = replace(now, sources={**stored.sources, **now.sources}, confirmed=stored.confirmed)
    if now.evidence == "untested" or (stored.stochastic and not now.stochastic):  # stored repeats are never dropped
        return replace(entry, stochastic=stored.stochastic, evidence=stored.evidence)
    return entry


def with_libraries(folder: Path, plan: Plan) -> Plan:
    names = ("gkls2py", "numpy", "scipy", "numba")
    now = {"python": platform.python_version(), **{name: version(name) for name in names}}
    if now in plan.libraries:
        return plan
    if plan.libraries:
        warnings.warn(f"{folder} was started with other library versions. Its report lists them all.", stacklevel=2)
    return replace(plan, libraries=(*plan.libraries, now))
