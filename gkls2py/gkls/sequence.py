"""This is Knuth's lagged Fibonacci sequence X(k) = X(k-100) + X(k-37) mod 2^52, with the seeding from before 2002.

A stream is an int64 array: one block of 1009 words, then the first 100 words of the next block.
"""

import numpy as np
from numpy.typing import NDArray

from gkls2py.gkls.compile import inlined, kernel

Stream = NDArray[np.int64]

BLOCK = 1009
LONG_LAG = 100
SHORT_LAG = 37
MODULUS = 2**52
MASK = MODULUS - 1


def open_stream(seed: int) -> Stream:
    """Return a stream whose first `next_block` gives block 0."""
    stream = np.empty(BLOCK + LONG_LAG, np.int64)
    seed_stream(seed, stream)
    return stream


@kernel
def seed_stream(seed: int, stream: Stream) -> None:
    """Fill a stream with the first 100 words for this seed.

    The words are the coefficients of a polynomial modulo z^100 + z^37 + 1. Each bit of the seed squares it, and a set
    bit also multiplies it by z. Different seeds thus start far apart in the sequence. See Knuth, The Art of Computer
    Programming, volume 2, section 3.6.
    """
    # Sums may pass 2^52 and even wrap at 2^64: only their low 52 bits are ever read.
    w = stream[:LONG_LAG]
    z = stream[LONG_LAG : 3 * LONG_LAG - 1]
    # The first words are even, and differ by a cyclic shift of 51 bits. Only word 1 is then made odd.
    v = 2 * (seed + 2)
    for j in range(LONG_LAG):
        w[j] = v
        v *= 2
        if v >= MODULUS:
            v -= MODULUS - 2
    w[1] += 1

    # After the seed's own bits come 69 zeros, which raise the polynomial to the power 2^69.
    zeros_left = 69
    while zeros_left:
        # This squares the polynomial, which spreads its coefficients over the even places.
        for j in range(LONG_LAG - 1):
            z[2 * j] = w[j]
            z[2 * j + 1] = w[99 - j] & ~1 if j < 68 else 0
        z[198] = w[99]
        # This reduces it to degree 99 again. The product with the lowest bit stands in for a test of oddness.
        for j in range(198, 99, -1):
            odd = z[j] * (z[j] & 1)
            z[j - 63] += odd
            z[j - LONG_LAG] += odd
        # This multiplies it by z.
        if seed & 1:
            for j in range(LONG_LAG - 1):
                w[j + 1] = z[j]
            w[0] = z[99]
            w[SHORT_LAG] += z[99] * (z[99] & 1)
        else:
            for j in range(LONG_LAG):
                w[j] = z[j]
        if seed == 0:
            zeros_left -= 1
        seed >>= 1

    for j in range(LONG_LAG):
        stream[BLOCK + j] = w[(j + SHORT_LAG) % LONG_LAG]


@inlined
def next_block(stream: Stream) -> None:
    """Move on to the next block, whose first 100 words are already there."""
    for k in range(LONG_LAG):
        stream[k] = stream[BLOCK + k]
    for k in range(BLOCK):
        stream[k + LONG_LAG] = stream[k] + stream[k + LONG_LAG - SHORT_LAG]


@inlined
def uniform(stream: Stream, k: int) -> float:
    """Return number k of the current block, as a float in [0, 1)."""
    return (stream[k] & MASK) / MODULUS
