"""A campaign's stored runs, read once, under the names that the author has chosen."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from gkls2py.campaign import store
from gkls2py.campaign.groups import GklsClass, standard_number
from gkls2py.campaign.plan import Plan
from gkls2py.campaign.records import ENDED_EARLY, Outcome, Record, RunKey
from gkls2py.campaign.reporting.cell import Cell
from gkls2py.campaign.versions import doubts_about_versions
from gkls2py.errors import InputError, unknown_name

WHOLE_CLASS = 100  # A class has this many functions.


class Tally:
    """The stored runs in cells, from which every table and figure is made.

    Args:
        chosen: the methods to show, in their order; by default all.
        renames: new names for some of them. Methods that share a name and no class become one.
        control: the method to test the others against; by default the stored one, or else the user's last solver.

    Attributes:
        methods: the names that are shown, each with the stored labels that it stands for.
    """

    def __init__(
        self,
        folder: Path,
        chosen: Sequence[str] | None = None,
        renames: Mapping[str, str] | None = None,
        control: str | None = None,
    ) -> None:
        self.folder = folder
        self.plan = store.read_plan(folder)
        self.names = _names(self.plan, chosen, renames or {})
        self.methods = {name: [k for k, v in self.names.items() if v == name] for name in self.names.values()}
        self.control = self._control(control)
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
        if outcome.status in ENDED_EARLY and not (self.plan.options.until_stop and outcome.status == "gave up"):
            self.early_endings[method, outcome.status] += 1
            self.first_message.setdefault((method, outcome.status), f"{group}: {outcome.message}")
        problems = self.plan.groups[group]
        repeats, _ = self.plan.shape(group, label)
        if not isinstance(problems, GklsClass):
            self.scalable[group, method] = outcome
            return
        if (group, method) not in self.cells:
            self.cells[group, method] = Cell.empty(label, self.plan.options_of(group), repeats, problems.global_value)
        self.cells[group, method].add(repeat, function, outcome)

    @cached_property
    def planned_classes(self) -> list[str]:
        return [label for label, group in self.plan.groups.items() if isinstance(group, GklsClass)]

    @cached_property
    def classes(self) -> list[str]:
        """The GKLS classes that have runs."""
        return [group for group in self.planned_classes if self.in_class(group)]

    @cached_property
    def budgets_differ(self) -> bool:
        return len({self.plan.settings_of(group).budget for group in self.classes}) > 1

    @cached_property
    def doubts(self) -> list[str]:
        """The warnings about rows that mix two versions of a solver."""
        return list(doubts_about_versions(self.plan, list(self.names), self.folder))

    def in_class(self, group: str) -> dict[str, Cell]:
        """Return the cells of one class, in the order of the methods."""
        return {method: self.cells[group, method] for method in self.methods if (group, method) in self.cells}

    def class_title(self, group: str) -> str:
        """Return a class's name with its dimension and difficulty, and whatever else sets it apart."""
        problems = self.plan.groups[group]
        assert isinstance(problems, GklsClass)
        number = standard_number(problems)
        settings = self.plan.settings_of(group)
        parts = [group]
        if number:
            parts.append(f"{problems.dim}-D {'simple' if number % 2 else 'hard'}")
        elif f"{problems.dim}-D" not in group:
            parts.append(f"{problems.dim}-D")
        if any(self.plan.settings_of(other).kind != settings.kind for other in self.classes) and not group.endswith(
            f" {settings.kind}"
        ):
            parts.append(f"kind {settings.kind}")
        if self.budgets_differ:
            parts.append(f"budget {settings.budget}")
        if (count := len(self.plan.options.functions)) < WHOLE_CLASS:
            parts.append(functions_in_words(count))
        return ", ".join(parts)

    def title_of(self, method: str) -> str:
        """Return a method's name for a table. Imported counts are marked, unless the author has named them."""
        is_imported = method in self.methods[method] and self.plan.methods[method].evidence == "imported"
        return f"{method} (imported)" if is_imported else method

    def _control(self, asked: str | None) -> str | None:
        if asked is not None:
            if asked not in self.methods and asked not in self.names:
                raise unknown_name("control", asked, self.methods)
            return asked if asked in self.methods else self.names[asked]
        own = [label for label in self.names if self.plan.methods[label].is_own]
        candidates = [label for label in (*self.names, *own, self.plan.control) if label in self.names]
        return self.names[candidates[-1]] if candidates else None


def functions_in_words(count: int) -> str:
    return f"{count} function{'s' * (count != 1)}"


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
