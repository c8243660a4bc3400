"""The verdict on a port: whether it leaves the variables and makes the legacy calls of the old script."""

import os
import tempfile
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from gkls2py.errors import InputError, finite_number, missing_file
from gkls2py.files.table_formats import wrapped
from gkls2py.porting.calls import first_difference
from gkls2py.porting.differences import Tolerance, VariableComparison
from gkls2py.porting.saved import saved_variables
from gkls2py.porting.scripts import CALLS, Workspace, run_in_octave, run_in_python

RTOL = 1e-9
ATOL = 1e-12
TIMEOUT = 3600.0
MOST_PARTS = 5  # So many differing parts of one variable are shown.

FileName = str | os.PathLike[str]


@dataclass
class Verdict:
    """The outcome of a comparison. The scripts agree if there is no difference."""

    scripts: str
    differences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note_names(self, heading: str, names: Iterable[str]) -> None:
        if listed := ", ".join(names):
            self.notes.append(f"{heading}: {listed}.")

    def __str__(self) -> str:
        head = f"{self.scripts} {'do not agree' if self.differences else 'agree'}."
        differences = [f"-{wrapped(line, '  ')[1:]}" for line in self.differences]
        return "\n\n".join(filter(None, [head, "\n".join(differences), "\n".join(map(wrapped, self.notes))]))


def assert_scripts_agree(
    old: FileName,
    new: FileName,
    *,
    rtol: float = RTOL,
    atol: float = ATOL,
    only: Collection[str] = (),
    ignore: Collection[str] = (),
    calls: bool = True,
    timeout: float = TIMEOUT,
) -> None:
    """Run a MATLAB script in Octave and its port in Python, and raise AssertionError unless they agree.

    This is `gkls2py compare` for a test. A script that fails raises InputError, with the script's own error.

    Args:
        old: a .m script, or a .mat file of the variables that it leaves.
        new: the Python script.
        rtol, atol: two numbers agree if they differ by at most atol + rtol · |the old one|.
        only: the variables to compare; by default all that both scripts leave.
        ignore: variables to leave out, or fields such as "output.message".
        calls: whether to compare the calls of `gkls2matlab` and `gkls2matlab2` too.
        timeout: the most seconds for each script.
    """
    __tracebackhide__ = True  # pytest then shows the user's own line.
    verdict = compare(Path(old), Path(new), rtol, atol, _names(only), _names(ignore), calls, timeout)
    if verdict.differences:
        raise AssertionError(str(verdict))


def _names(given: Collection[str]) -> list[str]:
    return [name.strip() for text in ([given] if isinstance(given, str) else given) for name in text.split(",") if name]


def compare(
    old: Path, new: Path, rtol: float, atol: float, only: list[str], ignore: list[str], calls: bool, timeout: float
) -> Verdict:
    """Run both scripts, and return the verdict."""
    tolerance = Tolerance(finite_number("rtol", rtol, 0), finite_number("atol", atol, 0))
    timeout = finite_number("timeout", timeout, 0)
    if old.suffix.lower() not in (".m", ".mat") or new.suffix.lower() != ".py":
        raise InputError(f"Give the .m script or a .mat file first, and then the .py script; got {old} and {new}.")
    for file in (old, new):
        if not file.is_file():
            raise missing_file(file)
    is_script = old.suffix.lower() == ".m"
    verdict = Verdict(f"{old.name} and {new.name}")
    with tempfile.TemporaryDirectory() as old_scratch, tempfile.TemporaryDirectory() as new_scratch:
        first = run_in_octave(old, Path(old_scratch), timeout) if is_script else Workspace(saved_variables(old))
        second = run_in_python(new, Path(new_scratch), timeout)
        if calls and is_script:
            _compare_calls(Path(old_scratch, CALLS), Path(new_scratch, CALLS), tolerance, verdict)
    _compare_variables(first, second, VariableComparison(tolerance, _names(ignore)), _names(only), verdict)
    if verdict.differences and (first.draws_random_numbers or second.draws_random_numbers):
        verdict.notes.append(
            "Hint: the scripts use random numbers, and the two languages draw different ones, even from one seed. Let "
            "both read those numbers from one file."
        )
    if calls and is_script and first.calls_in_optimizers:
        verdict.notes.append(
            "The calls that an optimizer makes are not compared. Octave's fminsearch and fminunc take other steps than "
            "MATLAB's and ours, so their results agree only as far as they have converged."
        )
    return verdict


def _compare_calls(old_log: Path, new_log: Path, tolerance: Tolerance, verdict: Verdict) -> None:
    if not new_log.stat().st_size:  # A port may use the class GKLS instead.
        if old_log.stat().st_size:
            verdict.notes.append("The port makes no legacy call, so only the variables are compared.")
        return
    agreeing, difference = first_difference(old_log, new_log, tolerance)
    if difference:
        verdict.differences.append(difference)
    else:
        verdict.notes.append(f"Legacy calls with equal arguments: {agreeing:,}.")


def _compare_variables(
    old: Workspace, new: Workspace, walk: VariableComparison, only: list[str], verdict: Verdict
) -> None:
    common = [name for name in new.variables if name in old.variables]
    counters = [] if only else [name for name in new.variables if name in new.loop_counters]
    for name in only:
        if name not in common:
            lacking = "the port" if name in old.variables else "the old script"
            verdict.differences.append(f"{name}: {lacking} leaves no variable of this name.")
    equal = []
    for name in common:
        if name in counters or (only and name not in only):
            continue
        before = walk.compared
        parts = list(islice(walk.differences(name, old.variables[name], new.variables[name]), MOST_PARTS))
        verdict.differences += parts
        if not parts and walk.compared > before:
            equal.append(name)
    if not walk.compared:
        verdict.differences.append(
            "The scripts leave no variable under one name that can be compared. Give their results the same names, "
            "outside any function."
        )
    verdict.differences += [f"{name}: it cannot be compared." for name in only if name in walk.skipped]
    verdict.note_names("Equal", equal)
    verdict.note_names("Not compared, as counters of loops", counters)
    verdict.note_names("Not compared, as functions or objects", walk.skipped[:30])
    if not only:
        left_out = {*common, *counters, *walk.ignored}
        verdict.note_names("Only in the old script", (name for name in old.variables if name not in left_out))
        verdict.note_names("Only in the port", (name for name in new.variables if name not in left_out))
