"""The classes and scalable problems that a call asks for, each with its label, its budget and its kind."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from gkls2py.campaign.groups import Group, GroupSettings, ScalableProblem, custom_group, listed, standard_group
from gkls2py.campaign.plan import Plan
from gkls2py.errors import InputError, match_name, whole_number
from gkls2py.gkls.parameters import KINDS
from gkls2py.problems.catalogue import SCALABLE, definition_of
from gkls2py.support.memory import require_memory


def with_asked_groups(
    folder: Path, plan: Plan, classes: Any, problems: Any, sizes: Any, budget: int, kind: str
) -> tuple[Plan, list[str]]:
    """Return the plan with these groups in it, and their labels. `budget` and `kind` hold where a class has none."""
    labels = []
    for chosen in listed(classes):
        own = dict(chosen) if isinstance(chosen, Mapping) else {"class": chosen}
        name = own.pop("name", None)
        own_budget = whole_number("budget", own.pop("budget", budget), 1, 10**9)
        own_kind = match_name("kind", own.pop("kind", kind), KINDS)
        usual, group = standard_group(own["class"]) if own.keys() == {"class"} else custom_group(own, plan.groups)
        plan, label = with_group(folder, plan, group, GroupSettings(own_budget, own_kind, usual), name)
        labels.append(label)
    for problem in _scalable(problems, sizes):
        label = f"{problem.problem} {problem.n}"
        plan, _ = with_group(folder, plan, problem, GroupSettings(budget, plan.settings_of(label).kind, label))
        labels.append(label)
    if not labels:
        raise InputError("Choose classes of GKLS functions, such as 1 and 2, or scalable problems and their sizes.")
    return plan, list(dict.fromkeys(labels))


def with_group(folder: Path, plan: Plan, group: Group, settings: GroupSettings, name: Any = None) -> tuple[Plan, str]:
    """Return the plan with one group in it, and the group's label. A label never changes its meaning.

    Without a name, a class is the one that the folder has under any name. If it has that only in another kind, the
    kind joins the label.
    """
    if name is None:
        same = [
            label for label, stored in plan.groups.items() if stored == group and plan.settings_of(label) == settings
        ]
        name = settings.usual_label
        if name in plan.groups and plan.settings_of(name).kind != settings.kind:
            name = f"{name} {settings.kind}"
        name = name if name in same or not same else same[0]
    if not (isinstance(name, str) and name.strip() and name.isprintable()):
        raise InputError(f"A class needs a printable name; got {name!r}.")
    if name in plan.groups and (plan.groups[name], stored := plan.settings_of(name)) != (group, settings):
        difference = "it is another class there"
        for key in ("budget", "kind"):
            if getattr(stored, key) != getattr(settings, key):
                difference = f"{key} is {getattr(stored, key)} there and {getattr(settings, key)} here"
        raise InputError(
            f"{folder} holds another {name}: {difference}. Use what it was started with, give the class a new name "
            "(--name, or the key name in Python), or choose a new folder."
        )
    return replace(plan, groups={**plan.groups, name: group}, settings={**plan.settings, name: settings}), name


def _scalable(problems: Any, sizes: Any) -> Iterator[ScalableProblem]:
    for name in SCALABLE if listed(problems) == ["all"] else [definition_of(name).name for name in listed(problems)]:
        if name not in SCALABLE:
            raise InputError(f"A campaign's problems are {', '.join(SCALABLE)}, or all; got {name}.")
        for n in (whole_number("A size", n, 2) for n in listed(sizes)):
            require_memory(30 * n, f"{name} in {n:,} variables", "Choose a smaller size.")
            yield ScalableProblem(name, n)
