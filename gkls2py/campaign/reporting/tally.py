"""This module reads a campaign's stored runs once, so that all tables and figures agree."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gkls2py.campaign import store
from gkls2py.campaign.groups import GklsClass
from gkls2py.campaign.plan import Plan
from gkls2py.campaign.records import CUT_OFF, ENDED_EARLY, Outcome, Record, RunKey
from gkls2py.campaign.reporting.convergence import Convergence
from gkls2py.errors import InputError, unknown_name
from gkls2py.support.arrays import Array


@dataclass
class Cell:
    """A cell holds the runs of one method on one class, in arrays of repeats by functions.

    Attributes:
        label: the method's name in the stored results.
        trials: the trials of a solved run, infinity for one that is not solved, and NaN where that is not known.
        spent: the trials that a run made, however it ended, and NaN for one that is still to come.
        cut_off: how many runs were cut off with each status.
        left_box: how many runs had a trial outside the box.
    """

    label: str
    trials: Array
    spent: Array
    convergence: Convergence
    cut_off: Counter[str]
    left_box: int = 0

    @property
    def made(self) -> np.ndarray:
        return ~np.isnan(self.spent)

    @property
    def is_decided(self) -> bool:
        """Say whether no run is cut off or still to come."""
        return not np.isnan(self.trials).any()

    def costs(self, budget: int) -> Array:
        """Return each function's mean over the repeats, with a failure counted as the budget."""
        return np.minimum(self.trials, budget).mean(axis=0)


class Tally:
    """A tally is the one reading of the stored runs, from which every table and figure is made.

    Args:
        chosen: the methods to show, in their order; by default all.
        renames: new names for some of them. Methods that share a name and no class become one.

    Attributes:
        methods: the names that are shown, each with the stored labels that it stands for.
    """

    def __init__(
        self, folder: Path, chosen: Sequence[str] | None = None, renames: Mapping[str, str] | None = None
    ) -> None:
        self.folder = folder
        self.plan = store.read_plan(folder)
        self.names = _names(self.plan, chosen, renames or {})
        self.methods = {name: [k for k, v in self.names.items() if v == name] for name in self.names.values()}
        self.cells: dict[tuple[str, str], Cell] = {}
        self.scalable: dict[tuple[str, str], Outcome] = {}
        self.early_endings = Counter[tuple[str, str]]()
        self.first_message: dict[tuple[str, str], str] = {}
        for label, record in self.records():
            try:
                self._add(label, record)
            except (KeyError, ValueError, IndexError):
                raise self._fault(f"a run that {store.PLAN} lacks", record.key, "Delete its line.") from None

    def records(self) -> Iterator[tuple[str, Record]]:
        """Give each shown run once, with its stored label. The record itself has the name that is shown."""
        seen: dict[int, int] = {}  # Hashes stand for the runs and their outcomes, because they take far less memory.
        owners: dict[tuple[str, str], str] = {}
        for record in store.read_records(self.folder):
            group, label, _, _ = key = record.key
            outcome = hash((record.outcome.status, record.outcome.trials))
            if hash(key) in seen:
                if seen[hash(key)] != outcome:
                    raise self._fault("two different results of one run", key, "Delete the wrong line.")
                continue
            seen[hash(key)] = outcome
            if label in self.plan.methods and label not in self.names:
                continue
            name = self.names.get(label, label)
            if (owner := owners.setdefault((group, name), label)) != label:
                raise InputError(
                    f"{owner} and {label} both have runs on {group}, so they cannot share the name {name}."
                )
            yield label, record if name == label else replace(record, key=key._replace(method=name))

    def _fault(self, what: str, key: RunKey, cure: str) -> InputError:
        run = ", ".join(f"{name} {value}" for name, value in key._asdict().items())
        return InputError(f"{self.folder / store.RESULTS} has {what}: {run}. {cure}")

    def _add(self, label: str, record: Record) -> None:
        """Enter one run into its cell, or among the scalable runs. `label` is its method's stored name."""
        group, method, function, repeat = record.key
        outcome = record.outcome
        repeats, functions = self.plan.shape(group, label)
        if outcome.status in ENDED_EARLY and not (self.plan.options.until_stop and outcome.status == "gave up"):
            self.early_endings[method, outcome.status] += 1
            self.first_message.setdefault((method, outcome.status), f"{group}: {outcome.message}")
        problems = self.plan.groups[group]
        if not isinstance(problems, GklsClass):
            self.scalable[group, method] = outcome
            return
        budget = self.plan.options.budget
        if (group, method) not in self.cells:
            trials, spent = np.full((2, repeats, len(functions)), np.nan)
            self.cells[group, method] = Cell(
                label, trials, spent, Convergence(budget, problems.global_value), Counter()
            )
        cell = self.cells[group, method]
        position = (range(repeats).index(repeat), functions.index(function))
        cell.spent[position] = min(outcome.trials, budget)
        cell.left_box += outcome.left_box
        has_stopped = outcome.status in CUT_OFF or (outcome.status == "solved" and not self.plan.options.until_stop)
        cell.convergence.add(outcome, has_stopped)
        if outcome.status in CUT_OFF:
            cell.cut_off[outcome.status] += 1
        else:  # Format 1 could store a hit past the budget, which is no hit.
            is_hit = outcome.status == "solved" and outcome.trials <= budget
            cell.trials[position] = outcome.trials if is_hit else np.inf

    def in_class(self, group: str) -> dict[str, Cell]:
        """Return the cells of one class, in the order of the methods."""
        return {method: self.cells[group, method] for method in self.methods if (group, method) in self.cells}

    def decided(self, group: str) -> dict[str, Cell]:
        """Return the cells of one class that have no run still to come or cut off."""
        return {method: cell for method, cell in self.in_class(group).items() if cell.is_decided}

    def title_of(self, method: str) -> str:
        """Return a method's name for a table. Imported counts are marked, unless the author has named them."""
        is_imported = method in self.methods[method] and self.plan.methods[method].evidence == "imported"
        return f"{method} (imported)" if is_imported else method

    def control(self, asked: str | None) -> str | None:
        """Return the method to test the others against: the asked one, the user's last solver, or the last method."""
        if asked is not None:
            if asked not in self.methods and asked not in self.names:
                raise unknown_name("control", asked, self.methods)
            return asked if asked in self.methods else self.names[asked]
        entries = {label: self.plan.methods[label] for label in self.names}
        # A built-in method's code is its name, and a user's is a digest.
        own = [k for k, e in entries.items() if e.evidence == "imported" or re.search("[0-9a-f]{16}$", e.code)]
        return self.names[(own or list(entries))[-1]] if entries else None


def _names(plan: Plan, chosen: Sequence[str] | None, renames: Mapping[str, str]) -> dict[str, str]:
    """Return the shown name of each stored label that is to appear. A method may be chosen by either of its names."""
    for old, new in renames.items():
        if old not in plan.methods:
            raise unknown_name("method to rename", old, plan.methods)
        if not (isinstance(new, str) and new.strip() and new.isprintable()):
            raise InputError(f"{old} needs a printable new name; got {new!r}.")
    names = {label: renames.get(label, label) for label in plan.methods}
    if chosen is None:
        return names
    shown = {}
    for wanted in chosen:
        found = {label: name for label, name in names.items() if wanted in (label, name)}
        if not found:
            raise unknown_name("method", wanted, dict.fromkeys([*names.values(), *names]))
        shown.update(found)
    return shown
