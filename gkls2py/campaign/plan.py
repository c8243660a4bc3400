"""A campaign's resolved options, its groups of problems, and the runs that they add up to."""

import json
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError, finite_number, match_name, require_memory, whole_number
from gkls2py.gkls.parameters import CLASS_KEYS, KINDS, check_parameters, standard_class
from gkls2py.problems.catalogue import SCALABLE, definition_of

Group = dict[str, Any]  # a class of GKLS functions, or one scalable function at one size


class Task(NamedTuple):
    solver: Solver
    label: str
    group: Group
    function: int
    repeat: int
    options: dict[str, Any]

    @property
    def seed(self) -> int:
        """From what the run is, never from when or where it runs. Methods share it, so they share their starts."""
        key = (self.options["seed"], zlib.crc32(self.label.encode()), self.function, self.repeat)
        return int(np.random.SeedSequence(key).generate_state(1)[0])

    def record(self, **outcome: Any) -> dict[str, Any]:
        return {
            "group": self.label,
            "method": self.solver.label,
            "function": self.function,
            "repeat": self.repeat,
            **outcome,
        }


def is_scalable(group: Group) -> bool:
    return "problem" in group


def shape(group: Group, stochastic: bool, options: Mapping[str, Any]) -> tuple[int, list[int]]:
    """How many repeats, and which functions."""
    return (1, [1]) if is_scalable(group) else (options["repeats"] if stochastic else 1, options["functions"])


def tasks(groups: dict[str, Group], solvers: list[Solver], options: dict[str, Any]) -> Iterator[Task]:
    for label, group in groups.items():
        for solver in solvers:
            repeats, functions = shape(group, solver.stochastic, options)
            for repeat in range(repeats):
                yield from (Task(solver, label, group, function, repeat, options) for function in functions)


def class_group(chosen: Any) -> tuple[str, Group]:
    """From a standard class's number, or from the keywords of GKLS and, optionally, `accuracy`."""
    if not isinstance(chosen, Mapping):
        standard = standard_class(chosen)
        return f"class {int(chosen)}", class_group(standard._asdict())[1]
    for key in chosen.keys() - {*CLASS_KEYS, "accuracy"}:
        raise InputError(f"A custom class takes {', '.join(CLASS_KEYS)} and accuracy; got {key!r}.")
    given = {**dict.fromkeys(CLASS_KEYS), "dim": 2, "num_minima": 10, "global_value": -1.0, **chosen}
    p = check_parameters(**{key: given[key] for key in CLASS_KEYS}, number=1)
    accuracy = finite_number("accuracy", given.get("accuracy", 1e-4 if p.dim == 2 else 1e-6 if p.dim < 5 else 1e-7))
    if not 0 < accuracy < 1:
        raise InputError(f"accuracy is a share of the box's volume, between 0 and 1; got {accuracy:g}.")
    text = json.dumps({**{key: getattr(p, key) for key in CLASS_KEYS}, "accuracy": accuracy})
    return f"custom {p.dim}-D {zlib.crc32(text.encode()):08x}", json.loads(text)


def resolve_groups(classes: Any, problems: Any, sizes: Any) -> dict[str, Group]:
    def listed(value: Any) -> Any:
        return [value] if isinstance(value, int | str | Mapping) else value

    groups = dict(map(class_group, listed(classes)))
    for name in SCALABLE if problems in ("all", ["all"]) else [definition_of(name).name for name in listed(problems)]:
        if name not in SCALABLE:
            raise InputError(f"A campaign's problems are {', '.join(SCALABLE)}, or all; got {name}.")
        for n in (whole_number("A size", n, 2) for n in listed(sizes)):
            require_memory(30 * n, f"{name} in {n:,} variables", "Choose a smaller size.")
            groups[f"{name} {n}"] = {"problem": name, "n": n}
    if not groups:
        raise InputError("Choose classes of GKLS functions, such as 1 and 2, or scalable problems and their sizes.")
    return groups


def resolve_options(
    functions: Sequence[int], kind: str, budget: int, repeats: int, seed: int, time_limit: float, tol: float | None
) -> dict[str, Any]:
    numbers = sorted({whole_number("A function's number", number, 1, 100) for number in functions})
    if not numbers:
        raise InputError("Choose at least one function, from 1 to 100.")
    return {
        "functions": numbers,
        "kind": match_name("kind", kind, KINDS),
        "budget": whole_number("budget", budget, 1, 10**9),
        "repeats": whole_number("repeats", repeats, 1, 1000),
        "seed": whole_number("seed", seed, 0, 2**63),
        "time_limit": min(finite_number("time_limit", time_limit, 0.01), 1e6),
        "tol": None if tol is None else finite_number("tol", tol, 0),
    }
