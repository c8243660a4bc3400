"""This module keeps text whole on its way to and from Octave.

oct2py cuts a string short if it has letters beyond ASCII. So every string crosses with percent escapes, as in a web
address. The .m functions `gkls2py_escape` and `gkls2py_unescape` are the other side.
"""

from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import quote, unquote

import numpy as np


def escaped(value: Any) -> Any:
    """Return the value with every string in it escaped. A file name that is no valid UTF-8 keeps its bytes."""
    return _convert_strings(value, partial(quote, errors="surrogateescape"))


def unescaped(value: Any) -> Any:
    """Return what Octave sent, with every string in it as Octave had it."""
    return _convert_strings(value, partial(unquote, errors="replace"))


def _convert_strings(value: Any, convert: Callable[[str], str]) -> Any:
    """Return the value with every string converted, also within lists, structs and cell arrays."""
    if isinstance(value, str):
        return convert(value)
    if isinstance(value, dict):
        return {key: _convert_strings(item, convert) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_convert_strings(item, convert) for item in value)
    if isinstance(value, np.ndarray) and value.dtype == object:  # This is a cell array.
        cells = np.array(value)
        for index in np.ndindex(cells.shape):
            cells[index] = _convert_strings(cells[index], convert)
        return cells
    return value
