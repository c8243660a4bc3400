"""Bytes to text, and text to numbers, however the file was saved."""

import codecs
import re
import sys
from pathlib import Path
from typing import Any

from gkls2py.errors import InputError, missing_file

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The typographic minus, no-break spaces, stray byte-order marks and the end-of-file mark of DOS.
_TIDY = str.maketrans({"\u2212": "-", "\xa0": " ", "\u202f": " ", "\ufeff": None, "\u200b": None, "\x1a": None})
_NUMBER = re.compile(r"[+-]?((\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?|inf|infinity|nan)", re.IGNORECASE | re.ASCII)
_TO_PYTHON = str.maketrans(",dD", ".ee")


def read_bytes(source: str | Path, limit: int) -> bytes:
    """A file's content, or that of standard input for "-"."""
    too_large = InputError(f"{source} is larger than the limit of {limit / 2**20:,.0f} MiB. Split it.")
    if str(source) == "-":
        data = sys.stdin.buffer.read(limit + 1)
    else:
        path = Path(source)
        if not path.exists() or path.is_dir():
            raise missing_file(source)
        if path.stat().st_size > limit:
            raise too_large
        with path.open("rb") as file:
            data = file.read(limit + 1)
    if len(data) > limit:
        raise too_large
    return data


def decode_lines(data: bytes, name: str) -> list[str]:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("latin-1")  # numbers read the same in every code page
    if "\0" in text:
        raise InputError(f"{name} is not a text file. Save it as CSV or plain text.")
    return re.split(r"\r\n|\n|\r", text.translate(_TIDY))


def parse_number(text: str) -> float | None:
    """A number with a decimal point or a decimal comma, or None."""
    return float(text.translate(_TO_PYTHON)) if _NUMBER.fullmatch(text) else None


def parse_options(pairs: list[str]) -> dict[str, Any]:
    """Each name=value as a number, as True or False, or else as text."""
    options: dict[str, Any] = {}
    for name, equals, text in (pair.partition("=") for pair in pairs):
        if not equals:
            raise InputError(f"Write the option {name!r} as name=value, such as restart=20.")
        options[name.strip().replace("-", "_")] = _option_value(text)
    return options


def _option_value(text: str) -> Any:
    if re.fullmatch(r"[+-]?[0-9]{1,18}", text):
        return int(text)
    if (number := parse_number(text)) is not None:
        return number
    return {"true": True, "false": False}.get(text.lower(), text)
