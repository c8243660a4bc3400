"""Options whose value is a number, which may be written as a fraction."""

from typing import Any

from typer import BadParameter, Option

from gkls2py.files.text import parse_fraction


def number(text: Any) -> float:
    """Return the number in an argument such as 0.5, 1e-3 or 2/3, or raise ValueError."""
    fraction = parse_fraction(str(text))
    return float(text) if fraction is None else fraction


def _parse(text: Any) -> float:
    try:
        return number(text)
    except ValueError:
        raise BadParameter(f"{text!r} is no number. Write it as 0.5, 1e-3 or 2/3.") from None


def number_option(*names: str, **settings: Any) -> Any:
    return Option(*names, parser=_parse, metavar="NUMBER", **settings)
