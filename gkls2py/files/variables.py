"""This module has the one rule that chooses among the named things in a file."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from gkls2py.errors import InputError

MAX_BYTES = 2**30  # This limits a file's size, also once it is unpacked.
MAX_NUMBERS = 2**27


@dataclass(frozen=True)
class Variable:
    """A variable is one named thing in a file. `load` is None if it cannot be points, and a field is named st.field."""

    type: str
    load: Callable[[], Any] | None = None
    shape: Sequence[int] = ()


def require_room(count: float, name: str) -> None:
    if not count <= MAX_NUMBERS:
        raise InputError(f"{name} holds more than the limit of {MAX_NUMBERS:,} numbers. Split it.")


def _listing(variables: Mapping[str, Variable]) -> str:
    def described(variable: Variable) -> str:
        return f"{' x '.join(map(str, variable.shape))} {variable.type}".strip()

    shown = [f"{key} ({described(variable)})" for key, variable in variables.items()]
    return ", ".join(shown[:30]) + (f" and {len(shown) - 30} more" if len(shown) > 30 else "") or "no variables"


def choose(variables: Mapping[str, Variable], wanted: str | None, name: str) -> Any:
    """Load the variable that is wanted, or else the only one, or else the one called points."""
    key = wanted
    if key is None:
        structs = {key.rpartition(".")[0] for key in variables}
        leaves = [key for key in variables if key not in structs]
        key = leaves[0] if len(leaves) == 1 else "points"
    if key not in variables:
        nearest = get_close_matches(wanted, variables, n=1) if wanted else []
        problem = f"has no variable {wanted!r}. It holds" if wanted is not None else "holds"
        hint = f"Did you mean --variable {nearest[0]}?" if nearest else "Name the points with --variable."
        raise InputError(f"{name} {problem} {_listing(variables)}. {hint}")
    variable = variables[key]
    if variable.load is None:
        raise InputError(
            f"{key} in {name} has the type {variable.type}, which cannot be points. "
            f"The file holds {_listing(variables)}. Name a real matrix with --variable."
        )
    require_room(math.prod(variable.shape), f"{key} in {name}")
    value = variable.load()
    return value.toarray() if hasattr(value, "toarray") else value
