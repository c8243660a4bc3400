"""This module has the errors that a user can cause, and the checks that several packages share."""

import math
import numbers
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from importlib.util import find_spec
from typing import Any


class InputError(ValueError):
    """This is raised for input that cannot be used. The message names the cause and the cure."""


class SetupError(RuntimeError):
    """This is raised when something that has to be installed is missing."""


def unknown_name(what: str, name: object, choices: Iterable[str], listed_by: str = "") -> InputError:
    """Return the error for a name that is no choice. Where a command lists them, only the nearest few are named."""
    choices = list(choices)
    nearest = get_close_matches(str(name), choices, n=3 if listed_by else 1, cutoff=0.5 if listed_by else 0.6)
    hint = f" Did you mean {' or '.join(map(repr, nearest))}?" if nearest else ""
    cure = f"`{listed_by}` lists them all" if listed_by else f"Choose from: {', '.join(choices) or 'none'}"
    return InputError(f"Unknown {what} {name!r}.{hint} {cure}.")


def missing_file(path: object) -> InputError:
    return InputError(f"There is no file {path}. Check the name and the current folder.")


def match_name(
    what: str, name: object, choices: Iterable[str], aliases: Mapping[str, str] | None = None, listed_by: str = ""
) -> str:
    """Return the choice that is meant, whatever the letter case, accents and punctuation."""

    def normalized(text: object) -> str:
        return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(text)).lower()))

    choices = list(choices)
    if name in choices:
        return str(name)
    known = {normalized(alias): full for alias, full in [*(aliases or {}).items(), *zip(choices, choices, strict=True)]}
    if normalized(name) not in known:
        raise unknown_name(what, name, choices, listed_by)
    return known[normalized(name)]


def whole_number(name: str, value: Any, low: float, high: float = math.inf) -> int:
    """Return the value as an int, or refuse it unless it is whole and within the limits. It takes 3.0 for 3."""
    whole = type(value) is int or (isinstance(value, numbers.Real) and float(value).is_integer())
    if not whole or not low <= value <= high:
        wanted = f"from {low} to {high}" if high < math.inf else f"of at least {low}"
        raise InputError(f"{name} must be a whole number {wanted}; got {value!r}.")
    return int(value)


def finite_number(name: str, value: Any, low: float = -math.inf) -> float:
    if not (type(value) is float or isinstance(value, numbers.Real)) or not math.isfinite(value) or value < low:
        wanted = f" of at least {low:g}" if low > -math.inf else ""
        raise InputError(f"{name} must be a finite number{wanted}; got {value!r}.")
    return float(value)


def require_extra(extra: str, *modules: str) -> None:
    """Refuse to go on unless these modules of an optional extra are installed."""
    for module in modules:
        if find_spec(module) is None:
            raise SetupError(
                f"This needs {module}, which comes with the '{extra}' extra. "
                f'Install it from your copy of gkls2py: pip install ".[{extra}]"'
            )
