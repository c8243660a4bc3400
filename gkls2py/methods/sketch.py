"""A method can sketch what it holds between two steps, for a picture in two variables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gkls2py.support.arrays import Array


@dataclass(frozen=True)
class Sketch:
    """A sketch is what the workbench draws of a method at one step.

    Attributes:
        name: of the thing, such as "simplex".
        lines: each is an array of points, one a row, that are joined.
        dots: points that stand alone.
        lasts: whether it adds to the earlier sketches, rather than replacing them.
    """

    name: str
    lines: Sequence[Array] = ()
    dots: Sequence[Array] = ()
    lasts: bool = False


def circle(centre: Array, radius: float) -> Array:
    angles = np.linspace(0, 2 * np.pi, 97)
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def rectangle(corner: Array, opposite: Array) -> Array:
    return np.array([corner, (corner[0], opposite[1]), opposite, (opposite[0], corner[1]), corner])
