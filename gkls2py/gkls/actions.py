"""An action is one of the ten things that the legacy calls, and `gkls2py eval`, can ask of a function."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gkls2py.support.arrays import Array

if TYPE_CHECKING:
    from gkls2py.gkls.function import GKLS


class Action(NamedTuple):
    """An action has its legacy name, the kind of function it uses, and how many derivative indices it takes."""

    name: str
    kind: str
    quantity: str  # It is "info", "value", "partial", "gradient" or "hessian".
    num_indices: int = 0


ACTIONS = (
    Action("info", "D2", "info"),
    Action("ND_func", "ND", "value"),
    Action("D_func", "D", "value"),
    Action("D2_func", "D2", "value"),
    Action("D_deriv", "D", "partial", 1),
    Action("D2_deriv1", "D2", "partial", 1),
    Action("D2_deriv2", "D2", "partial", 2),
    Action("D_gradient", "D", "gradient"),
    Action("D2_gradient", "D2", "gradient"),
    Action("D2_hessian", "D2", "hessian"),
)


def info_table(f: "GKLS") -> Array:
    """Return the table of the action info. It has a row for each minimum: the value, the radius and the coordinates."""
    return np.column_stack([f.minima, f.radii, f.minimizers])


def perform(action: Action, f: "GKLS", points: Array, indices: list[int]) -> Any:
    """Return the result of any action other than info. The derivative's indices count from 0."""
    if action.quantity == "value":
        return f(points)
    if action.quantity == "partial":
        return f.partial(points, *indices)
    return f.gradient(points) if action.quantity == "gradient" else f.hessian(points)
