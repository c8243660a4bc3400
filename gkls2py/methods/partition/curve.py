"""This is a space-filling curve of Hilbert's kind, in the form that Strongin's methods use.

Each digit of t in base 2^n chooses one of the 2^n halves of the present cube, in the order of Gray's code. The cube is
then turned and mirrored so that its own curve starts where the one before it ended.
"""

from gkls2py.gkls.compile import inlined
from gkls2py.support.arrays import Array


@inlined
def point_on_curve(t: float, density: int, y: Array) -> None:
    """Set y to the point of the unit cube for 0 < t < 1. It is the centre of one of 2^(n·density) cells.

    A vector of signs is an integer here, with the first variable in the highest of n bits, and 1 for a plus.
    """
    dim = len(y)
    if dim == 1:
        y[0] = t
        return
    every = (1 << dim) - 1
    digits = int(t * (1 << (dim * density)))
    mirrored = 0  # It has a 1 for each variable whose direction is reversed.
    axis = 0  # This variable has changed places with the first.
    step = 0.25
    for j in range(dim):
        y[j] = 0.5
    for place in range(density - 1, -1, -1):
        digit = (digits >> (dim * place)) & every
        move = digit ^ (digit >> 1)  # This is Gray's code.
        last_change = _last_change(digit, dim)
        turn = move
        if digit != 0:
            turn ^= 1
        if digit != 0 and digit % 2 == 0:
            turn ^= 1 << (dim - 1 - last_change)
        move = _exchanged(move, axis, dim) ^ mirrored
        for j in range(dim):
            y[j] += step if (move >> (dim - 1 - j)) & 1 else -step
        mirrored ^= _exchanged(turn, axis, dim)
        step /= 2
        if last_change != 0:
            axis = 0 if last_change == axis else last_change


@inlined
def _last_change(digit: int, dim: int) -> int:
    """Return the last position, counted from the highest bit, whose bit differs from the lowest, or else the lowest."""
    for shift in range(1, dim):
        if (digit >> shift) & 1 != digit & 1:
            return dim - 1 - shift
    return dim - 1


@inlined
def _exchanged(signs: int, axis: int, dim: int) -> int:
    """Return the signs with those of the first variable and of this axis exchanged."""
    first, other = dim - 1, dim - 1 - axis
    differ = ((signs >> first) ^ (signs >> other)) & 1
    return signs ^ (differ << first) ^ (differ << other)
