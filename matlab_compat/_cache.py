"""This module keeps a bounded number of generated functions."""

from functools import lru_cache

from gkls2py.errors import InputError
from gkls2py.gkls.function import GKLS
from gkls2py.gkls.parameters import MAX_DIM
from matlab_compat._arguments import ClassKey

SMALL = 10_000  # A small function has this many coordinates of minimizers at most, and takes up to about 1 MB.
KEPT_SMALL = 256  # The shortcut for one-point calls in _calls.py can keep as many again.
KEPT_LARGE = 4


def _generate(key: ClassKey, kind: str) -> GKLS:
    if key[0] > MAX_DIM:
        raise InputError(f"Error allocating domain: dim must be at most {MAX_DIM}; got {key[0]:.10g}.")
    try:
        return GKLS(*key, kind=kind)
    except InputError as error:
        raise InputError(
            f"Internal error generating the function: check input data to be consistent. {error}"
        ) from None


_small = lru_cache(KEPT_SMALL)(_generate)
_large = lru_cache(KEPT_LARGE)(_generate)


def is_small(key: ClassKey) -> bool:
    dim, num_minima = key[:2]
    return dim * num_minima <= SMALL


def cached_function(key: ClassKey, kind: str) -> GKLS:
    return (_small if is_small(key) else _large)(key, kind)
