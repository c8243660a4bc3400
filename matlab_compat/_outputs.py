"""The several outputs of a MATLAB call, which Python has to return as one tuple."""

import numbers
from typing import Any, NoReturn

import numpy as np

from gkls2py.errors import whole_number


class Outputs(tuple):
    """A tuple of a call's outputs that refuses to be taken for the first of them.

    MATLAB gives `d = f(x)` the first output alone. Python gives it the tuple, and `d == 0` would be false in silence.
    """

    __hash__ = tuple.__hash__

    def _refuse(self) -> NoReturn:
        raise TypeError(
            f"This is a tuple of {len(self)} outputs, and not the first of them. Give the call nargout=1, or unpack "
            "its outputs, as in: first, *others = ..."
        )

    def _unless_number(self, other: Any) -> Any:
        if isinstance(other, numbers.Number | np.bool_):
            self._refuse()
        return other

    def __eq__(self, other: Any) -> bool:
        return tuple.__eq__(self, self._unless_number(other))

    def __ne__(self, other: Any) -> bool:
        return tuple.__ne__(self, self._unless_number(other))

    def __lt__(self, other: Any) -> bool:
        return tuple.__lt__(self, self._unless_number(other))

    def __le__(self, other: Any) -> bool:
        return tuple.__le__(self, self._unless_number(other))

    def __gt__(self, other: Any) -> bool:
        return tuple.__gt__(self, self._unless_number(other))

    def __ge__(self, other: Any) -> bool:
        return tuple.__ge__(self, self._unless_number(other))

    __neg__ = __invert__ = __float__ = _refuse


def outputs(nargout: int | None, *values: Any, **attributes: Any) -> Any:
    """Return the first `nargout` values, as MATLAB's Engine API does: None for 0, and the bare value for 1.

    Without `nargout` it returns all. The attributes are set on the tuple.
    """
    count = len(values) if nargout is None else whole_number("nargout", nargout, 0, len(values))
    if count < 2:
        return values[0] if count else None
    chosen = Outputs(values[:count])
    vars(chosen).update(attributes)
    return chosen
