"""Methods and their options as they are typed, such as `adc,mine.py:F=0.5,0.7:mutation=(0.5,1)`."""

import ast
import itertools
import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from gkls2py.errors import InputError
from gkls2py.files.text import parse_fraction, parse_number

MOST_VARIANTS = 1000
_VALUE_IN_BRACKETS = re.compile(r"""(?<==)(?:'[^']*'|"[^"]*"|[(\[{].*?[)\]}](?=$|[,:](?![^=]*[)\]}])))""")


def split_outside_brackets(text: str, separator: str) -> list[str]:
    """Split a text, except within an option's value that stands in brackets or quotes. No text has no parts."""
    masked = _VALUE_IN_BRACKETS.sub(lambda found: "_" * len(found[0]), text)
    cuts = [-1, *(found.start() for found in re.finditer(separator, masked)), len(text)]
    return [text[start + 1 : end] for start, end in itertools.pairwise(cuts)] if text else []


def _is_number(text: str) -> bool:
    return parse_number(text.strip()) is not None or parse_fraction(text) is not None


def split_methods(text: str) -> list[str]:
    """Return the methods in a list with commas. A comma between two numbers of an option belongs to its grid."""
    methods: list[str] = []
    for part in split_outside_brackets(text, ","):
        if methods and _is_number(part.partition(":")[0]) and re.search(r"=[^:]*$", methods[-1]):
            methods[-1] += f",{part.strip()}"
        else:
            methods.append(part.strip())
    return methods


def variants_of(method: str) -> list[str]:
    """Return a method once for each combination of the numbers that its options list with commas."""
    choices = []
    for part in split_outside_brackets(method, ":"):
        name, equals, values = part.partition("=")
        is_grid = equals and all(map(_is_number, values.split(",")))
        choices.append([f"{name}={value.strip()}" for value in values.split(",")] if is_grid else [part])
    if (count := math.prod(map(len, choices))) > MOST_VARIANTS:
        raise InputError(
            f"{method[:60]} makes a grid of {count:,} methods. The limit is {MOST_VARIANTS:,}; list fewer."
        )
    return [":".join(parts) for parts in itertools.product(*choices)]


def parse_options(pairs: Iterable[str]) -> dict[str, Any]:
    """Return options from pairs name=value. A value is read as Python would read it, or else is text."""
    options: dict[str, Any] = {}
    for name, equals, text in (pair.partition("=") for pair in pairs):
        if not equals:
            raise InputError(f"Write the option {name!r} as name=value, such as restart=20.")
        options[name.strip().replace("-", "_")] = _value(text)
    return options


def _value(text: str) -> Any:
    if re.fullmatch(r"[+-]?[0-9]{1,18}", text):
        return int(text)
    for parse in (parse_number, parse_fraction):
        if (number := parse(text)) is not None:
            return number
    if re.match(r"""[(\[{'"]|None$|[-+.\d][-+.\d,_e ]*$""", text):
        with suppress(ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
            return ast.literal_eval(text)
    return {"true": True, "false": False}.get(text.lower(), text)


def option_text(value: Any) -> str:
    """Return a value as it would be typed. One that cannot be typed, such as a function, is given by its name."""
    if isinstance(value, str):
        return value if _value(value) == value else repr(value)
    if isinstance(value, tuple | list):
        items = ",".join(repr(item) if isinstance(item, str) else option_text(item) for item in value)
        return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    if hasattr(value, "tolist"):
        return option_text(value.tolist())
    if value is None or isinstance(value, int | float | dict):
        return repr(value)
    return getattr(value, "__name__", type(value).__name__)
