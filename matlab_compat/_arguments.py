"""These are the rules for the arguments of the legacy calls. The files in octave/private give the same texts."""

import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np

from gkls2py.errors import InputError
from gkls2py.gkls.actions import ACTIONS, Action
from gkls2py.support.arrays import Array, real_array

ClassKey = tuple[int, int, float, float, float, int]

WRONG_POINTS = "Wrong target points matrix dimension"
_BY_NAME = {action.name: action for action in ACTIONS}


def unwrap(value: Any) -> Any:
    """Return the content of an array of one element, such as scipy.io.loadmat gives, or else the value as it is."""
    if hasattr(value, "toarray") and value.shape == (1, 1):
        value = value.toarray()
    if isinstance(value, np.ndarray) and value.size == 1:
        return value.item()
    if isinstance(value, list | tuple) and len(value) == 1:
        return unwrap(value[0])
    return value


def real_scalar(value: Any) -> float:
    """Return the value as a float if it is one finite real number, and otherwise NaN, which fails every comparison."""
    if type(value) is not int:
        value = unwrap(value)
        if not isinstance(value, numbers.Real | Decimal | np.bool_):
            return math.nan
    try:
        return float(value) if math.isfinite(value) else math.nan
    except OverflowError:
        return math.nan


def describe(value: Any) -> str:
    """Return what an error message says was received, in the words that describe.m uses."""
    value = unwrap(value)
    if isinstance(value, str):
        return f"the text '{value}'"
    try:
        array = np.atleast_2d(value.toarray() if hasattr(value, "toarray") else value)
    except ValueError:
        return "rows of unequal length"
    if array.dtype.kind == "c":
        return "complex numbers"
    if array.dtype.kind not in "fiub":
        return "something other than numbers"
    if array.size == 1:
        return f"{array.item():.10g}".replace("nan", "NaN").replace("inf", "Inf")
    return f"a {' x '.join(map(str, array.shape))} array"


def nearest_action(text: str) -> str:
    """Return the action whose name shares most pairs of letters with the text."""
    pairs = [text.lower()[i : i + 2] for i in range(len(text) - 1)]
    return max(_BY_NAME, key=lambda name: sum(p in name.lower() for p in pairs) - abs(len(name) - len(text)) / 100)


def check_action(action: Any) -> Action:
    """Return the action that is given by its name or its number. A number is rounded down."""
    if isinstance(name := unwrap(action), str):
        if name not in _BY_NAME:
            raise InputError(
                f"Wrong action string: got '{name}'. Did you mean '{nearest_action(name)}'? "
                f"The actions are {', '.join(_BY_NAME)}."
            )
        return _BY_NAME[name]
    if not 0 <= (number := real_scalar(action)) < len(ACTIONS):
        raise InputError(f"Wrong action number: got {describe(action)}. Give a number from 0 to 9 or an action name.")
    return ACTIONS[int(number)]


def check_count(action: Action, point_names: str, has_points: bool, has_d1: bool, has_d2: bool) -> None:
    wanted = action.num_indices
    if action.quantity == "info" or (has_points and (not wanted or (has_d1 and has_d2 == (wanted == 2)))):
        return
    names = point_names + ("", ", d1 and no d2", ", d1, d2")[wanted]
    raise InputError(f"Wrong input arguments number: after test_number, action '{action.name}' takes {names}.")


def check_class(dim: Any, num_minima: Any, value: Any, dist: Any, radius: Any, number: Any) -> ClassKey:
    """Return the key of a function, with its counts rounded down, or raise the first legacy error that applies."""
    given = (dim, num_minima, value, dist, radius, number)
    dim, num_minima, value, dist, radius, number = map(real_scalar, given)
    rules = (
        (dim >= 2, "Wrong dimension: must be a scalar >= 2"),
        (num_minima >= 2, "Wrong minima number: must be a scalar >=2"),
        (not math.isnan(value), "Wrong global minimizer value: must be a scalar"),
        (dist > 0, "Wrong distance: must be a scalar > 0"),
        (radius > 0, "Wrong radius: must be a scalar > 0"),
        (1 <= number < 101, "Wrong test number: must be an integer 0 < i <= 100"),
    )
    for (holds, message), argument in zip(rules, given, strict=True):
        if not holds:
            raise InputError(f"{message}, real and finite; got {describe(argument)}.")
    return int(dim), int(num_minima), value, dist, radius, int(number)


def as_numbers(value: Any) -> Array | None:
    try:
        return real_array("points", value.toarray() if hasattr(value, "toarray") else value)
    except InputError:
        return None


def check_points(points: Any, dim: int) -> Array:
    array = as_numbers(points)
    if array is not None and array.ndim == 1:
        array = array[None]
    if array is None or array.shape[1:] != (dim,):
        hint = " A point is a row: transpose it." if array is not None and array.shape[:-1] == (dim,) else ""
        raise InputError(f"{WRONG_POINTS}: must be n x dim, real, with dim = {dim:.10g}; got {describe(points)}.{hint}")
    return array


def check_mesh(x: Any, y: Any) -> Array:
    """Return the points of a mesh, with the two coordinates along a new last axis."""
    if isinstance(x, float) and isinstance(y, float):
        return np.array((x, y))
    a, b = as_numbers(x), as_numbers(y)
    if a is not None and b is not None and a.size == b.size == 1:  # In Octave a number is a 1 x 1 array.
        a, b = np.broadcast_arrays(a, b)
    if a is None or b is None or a.shape != b.shape:
        raise InputError(
            f"{WRONG_POINTS}: must have the same dimension and be real; got {describe(x)} for x and "
            f"{describe(y)} for y. To make a mesh from two vectors, use meshgrid."
        )
    points = np.empty((*a.shape, 2))
    points[..., 0] = a
    points[..., 1] = b
    return points


def check_one_point(action: Action, count: int) -> None:
    if count != 1:
        raise InputError(
            f"{WRONG_POINTS} for specified action: '{action.name}' takes one point; got {count}. "
            "For many points use D_deriv, D2_deriv1 or D2_deriv2."
        )


def check_index(index: Any, which: str, dim: int) -> int:
    """Return a derivative's index, counted from 0."""
    if not 1 <= (number := real_scalar(index)) < dim + 1:
        raise InputError(
            f"Wrong {which} partial derivative index: indices start at 1 and end at dim = {dim}; got {describe(index)}."
        )
    return int(number) - 1
