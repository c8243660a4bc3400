"""A space-filling curve of Hilbert's kind, in the form that Strongin's methods use.

A vector of signs is one integer here. It has a field of 64 bits for each variable, whose lowest bit is set where the
sign is negative. So the product of two vectors is an exclusive or, and one shift serves all coordinates at once.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from gkls2py.support.arrays import Array

FIELD_BITS = 64


def point_on_curve(t: float, dim: int, density: int) -> Array:
    """Return the point of the unit cube for 0 < t < 1. It is the centre of one of 2^(dim·density) cells."""
    if dim == 1:
        return np.array([t])
    digits = int(t * 2 ** (dim * density))
    orientation = axis = downward_moves = 0
    for place in reversed(range(density)):
        move, turn, axis = _step((digits >> (dim * place)) % 2**dim, axis, dim)
        downward_moves = 2 * downward_moves + (orientation ^ move)
        orientation ^= turn
    cells_from_top = np.frombuffer(downward_moves.to_bytes(dim * FIELD_BITS // 8, "little"), "<i8")
    return 1 - (cells_from_top + 0.5) / 2**density


@cache
def _step(digit: int, axis: int, dim: int) -> tuple[int, int, int]:
    """Return what one digit of t means: the signs of its move, the change of the orientation, and the next axis."""
    bits = [digit >> (dim - 1 - i) & 1 for i in range(dim)]
    move = [1 if bit != before else -1 for bit, before in zip(bits, [0, *bits], strict=False)]  # This is Gray's code.
    last_change = max((i for i, bit in enumerate(bits) if bit != bits[-1]), default=dim - 1)
    turn = [-sign for sign in move]
    if digit != 0:
        turn[-1] *= -1
    if digit != 0 and digit % 2 == 0:
        turn[last_change] *= -1
    for signs in (move, turn):
        signs[0], signs[axis] = signs[axis], signs[0]
    if last_change != 0:
        axis = 0 if last_change == axis else last_change
    return _packed(move), _packed(turn), axis


def _packed(signs: Sequence[int]) -> int:
    return sum(1 << (FIELD_BITS * i) for i, sign in enumerate(signs) if sign < 0)
