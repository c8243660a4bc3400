"""A campaign's problems come in groups: classes of GKLS functions, and scalable functions at one size."""

import json
import math
import warnings
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from gkls2py.campaign.rules import Rule
from gkls2py.errors import InputError, finite_number
from gkls2py.gkls.parameters import CLASS_KEYS, STANDARD_CLASSES, Box, check_parameters, standard_class


@dataclass(frozen=True)
class GklsClass:
    """A class of GKLS functions. `accuracy` is Δ, or None where the default is too small for a float."""

    dim: int
    num_minima: int
    global_value: float
    global_dist: float
    global_radius: float
    bounds: Box
    accuracy: float | None

    @property
    def keywords(self) -> dict[str, Any]:
        """The arguments with which GKLS makes a function of this class."""
        return {key: getattr(self, key) for key in CLASS_KEYS}

    @property
    def largest_safe_share(self) -> float:
        """The largest share of each side for which the whole box of hits lies in the global basin."""
        return self.global_radius / math.hypot(*(high - low for low, high in self.bounds))

    @property
    def side_share(self) -> float:
        """A hit is within this share of each side of the box from the global minimizer. It is Δ^(1/n)."""
        return self.largest_safe_share if self.accuracy is None else self.accuracy ** (1 / self.dim)

    @property
    def custom_label(self) -> str:
        """The label of a class that is not standard. The checksum tells apart classes with different parameters."""
        return f"custom {self.dim}-D {zlib.crc32(json.dumps(asdict(self)).encode()):08x}"


@dataclass(frozen=True)
class ScalableProblem:
    """A built-in problem that has a form for any number of variables, at one such number."""

    problem: str
    n: int


Group = GklsClass | ScalableProblem


@dataclass(frozen=True)
class GroupSettings:
    """A group's own budget and kind. Its seeds derive from `usual_label`, so that a name changes no run."""

    budget: int
    kind: str
    usual_label: str


def group_from_json(stored: Mapping[str, Any]) -> Group:
    if "problem" in stored:
        return ScalableProblem(stored["problem"], stored["n"])
    return GklsClass(**{**stored, "bounds": tuple((low, high) for low, high in stored["bounds"])})


def _from_keywords(chosen: Mapping[str, Any]) -> GklsClass:
    """Return the class with these keywords of GKLS. Its accuracy is by default that of the standard classes."""
    for key in chosen:
        if key not in (*CLASS_KEYS, "accuracy"):
            keys = ", ".join([*CLASS_KEYS, "accuracy"])
            raise InputError(f"A class takes name, budget, kind, and either class or {keys}; got {key!r}.")
    given = {**dict.fromkeys(CLASS_KEYS), "dim": 2, "num_minima": 10, "global_value": -1.0, **chosen}
    p = check_parameters(**{key: given[key] for key in CLASS_KEYS}, number=1)
    usual = {c.dim: c.accuracy for c in STANDARD_CLASSES.values()}
    accuracy = finite_number("accuracy", given.get("accuracy", usual[min(p.dim, max(usual))]))
    if not 0 < accuracy < 1:
        raise InputError(f"accuracy is a share of the box's volume, between 0 and 1; got {accuracy:g}.")
    return GklsClass(**{key: getattr(p, key) for key in CLASS_KEYS}, accuracy=accuracy)


def standard_group(number: Any) -> tuple[str, GklsClass]:
    keywords = standard_class(number)._asdict()
    return f"class {int(number)}", _from_keywords(keywords)


def standard_number(group: Group) -> int | None:
    """Return the number of the standard class that equals this group, or None if none does."""
    return next((number for number in STANDARD_CLASSES if standard_group(number)[1] == group), None)


def custom_group(chosen: Mapping[str, Any], stored: Mapping[str, Group]) -> tuple[str, GklsClass]:
    """Return the label and the class for the keywords that a user has given.

    By default Δ is that of the standard classes. Where this would allow hits outside the global basin, it is the
    largest power of ten that does not. Format 1 knew only the standard Δ, so a folder that already holds such a class
    keeps it.
    """
    group = _from_keywords(chosen)
    if "accuracy" not in chosen and group.custom_label not in stored and group.side_share > group.largest_safe_share:
        exponent = math.floor(group.dim * math.log10(group.largest_safe_share))
        group = replace(group, accuracy=float(f"1e{exponent}") if exponent > -300 else None)
    return group.custom_label, group


def listed(value: Any) -> list[Any]:
    """Return the items of a sequence or an array, or else a list of the one thing that was given."""
    return list(value) if np.iterable(value) and not isinstance(value, str | Mapping) else [value]


def loose_rule_warning(label: str, group: Group, rule: Rule) -> str:
    """Return a warning if the rule takes points outside the global basin for hits, or else an empty text."""
    if not isinstance(group, GklsClass):
        return ""
    if rule.name == "box" and rule.limit:
        if rule.limit <= group.largest_safe_share:
            return ""
        cure = f"A share of at most {group.largest_safe_share:.3g} does not."
    elif rule.name == "box" and group.side_share > group.largest_safe_share * (1 + 1e-12):
        cure = f"An accuracy of at most {group.largest_safe_share**group.dim:.1e} does not."
    elif rule.name == "distance" and rule.limit > group.global_radius:
        cure = f"A distance of at most {group.global_radius:g} does not."
    else:
        return ""
    return f"In {label}, points outside the global basin count as hits, so 'solved' overstates success. {cure}"


def warn_of_loose_rules(groups: Mapping[str, Group], rule: Rule) -> None:
    for label, group in groups.items():
        if warning := loose_rule_warning(label, group, rule):
            warnings.warn(warning, stacklevel=3)
