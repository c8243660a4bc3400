"""This module says what makes a GKLS class valid, and has the limits and the eight standard classes."""

import math
from typing import Any, NamedTuple

from gkls2py.errors import InputError, finite_number, whole_number
from gkls2py.support.arrays import real_array

# The definition uses this precision in every comparison.
EPS = 1e-10
PENALTY = 1e100  # This is the value outside the box.
# A point's coordinates and one further number must fit one block of 1009 random numbers.
MAX_DIM = 1008
# Squared distances then stay far from overflow.
MAX_BOUND = 1e50
MAX_GRID_DIM = 6  # Above this, a ball touches so many cells that a grid no longer helps.
KINDS = ("ND", "D", "D2")  # A kind's position is the number of derivatives that it has.
OUTSIDE_RULES = ("penalty", "paraboloid", "extend")
CLASS_KEYS = ("dim", "num_minima", "global_value", "global_dist", "global_radius", "bounds")

Box = tuple[tuple[float, float], ...]


class Parameters(NamedTuple):
    """These checked numbers name one function, up to its kind."""

    dim: int
    num_minima: int
    global_value: float
    global_dist: float
    global_radius: float
    number: int
    bounds: Box


class StandardClass(NamedTuple):
    """A standard class has 10 minima, the global value -1, and the box from -1 to 1. These are its other numbers."""

    dim: int
    global_dist: float
    global_radius: float
    # This is the papers' Δ. A hit lies in a box around the minimizer whose sides are 2 Δ^(1/n) of the whole.
    accuracy: float


STANDARD_CLASSES = {
    1: StandardClass(2, 0.90, 0.20, 1e-4),
    2: StandardClass(2, 0.90, 0.10, 1e-4),
    3: StandardClass(3, 0.66, 0.20, 1e-6),
    4: StandardClass(3, 0.90, 0.20, 1e-6),
    5: StandardClass(4, 0.66, 0.20, 1e-6),
    6: StandardClass(4, 0.90, 0.20, 1e-6),
    7: StandardClass(5, 0.66, 0.30, 1e-7),
    8: StandardClass(5, 0.66, 0.20, 1e-7),
}


def standard_class(label: int) -> StandardClass:
    return STANDARD_CLASSES[whole_number("The standard class", label, 1, len(STANDARD_CLASSES))]


def max_minima(dim: int) -> int:
    """Return the limit that keeps the making of a function to seconds. Without a grid, it costs minima² × dim."""
    if dim <= MAX_GRID_DIM:
        return 1_000_000 if dim <= 3 else 100_000
    return math.isqrt(10**10 // dim)


def check_box(bounds: Any, dim: int) -> Box:
    """Return one (lo, hi) pair for each variable. `bounds` may be such pairs, a single pair, or SciPy's Bounds."""
    if hasattr(bounds, "lb"):
        bounds = list(zip(bounds.lb, bounds.ub, strict=True))
    pairs = real_array("bounds", bounds)
    if pairs.shape not in ((2,), (1, 2), (dim, 2)):
        raise InputError(f"bounds must be one (lo, hi) pair or {dim} of them; got shape {pairs.shape}.")
    box = tuple((lo, hi) for lo, hi in pairs.reshape(-1, 2).tolist())
    for lo, hi in box:
        if not -MAX_BOUND <= lo < hi - EPS <= MAX_BOUND:
            raise InputError(f"bounds must have lo < hi, both within ±{MAX_BOUND:g}; got ({lo:g}, {hi:g}).")
    return box * (dim // len(box))


def check_parameters(
    dim: Any, num_minima: Any, global_value: Any, global_dist: Any, global_radius: Any, number: Any, bounds: Any
) -> Parameters:
    """Fill in the defaults and refuse a class that breaks a rule, quoting the broken inequality."""
    dim = whole_number("dim", dim, 2, MAX_DIM)
    num_minima = whole_number("num_minima", num_minima, 2)
    if num_minima > max_minima(dim):
        raise InputError(f"num_minima must be at most {max_minima(dim)} in dimension {dim}; got {num_minima:.10g}.")
    number = whole_number("number", number, 1, 100)
    box = ((-1.0, 1.0),) * dim if bounds is None else check_box(bounds, dim)
    side = min(hi - lo for lo, hi in box)

    value = finite_number("global_value", global_value)
    if not -1e100 <= value < -EPS:
        raise InputError(f"global_value must satisfy -1e100 <= global_value < -1e-10; got {value:.10g}.")
    dist = side / 3 if global_dist is None else finite_number("global_dist", global_dist)
    if not EPS < dist < side / 2 - EPS:
        raise InputError(
            f"global_dist must satisfy 1e-10 < global_dist < {side / 2:.10g} (half the shortest side of the box); "
            f"got {dist:.10g}."
        )
    radius = dist / 2 if global_radius is None else finite_number("global_radius", global_radius)
    # In a large box, adding EPS changes nothing, so the second test is needed.
    if not (EPS < radius < dist / 2 + EPS or EPS < radius <= dist / 2):
        raise InputError(
            f"global_radius must satisfy 1e-10 < global_radius <= {dist / 2:.10g} (half of global_dist); "
            f"got {radius:.10g}."
        )
    return Parameters(dim, num_minima, value, dist, radius, number, box)
