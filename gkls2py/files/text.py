"""The decoding of text and of its numbers, however the file was saved."""

import codecs
import io
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

from gkls2py.errors import InputError, missing_file

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# This mends dashes that stand for a minus sign, no-break spaces, stray byte-order marks and DOS's end-of-file mark.
_TIDY = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\uff0d", "-"),
        **dict.fromkeys("\xa0\u202f", " "),
        **dict.fromkeys("\ufeff\u200b\x1a"),
    }
)
MAX_LINE = 2**24  # A line has at most this many characters.
_NUMBER = re.compile(r"[+-]?((\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?|inf|infinity|nan)", re.IGNORECASE | re.ASCII)
_TO_PYTHON = str.maketrans(",dD", ".ee")


def _in_code_page(error: Any) -> tuple[str, int]:
    """Decode bytes that are not UTF-8 as Windows-1252. Digits are the same in every code page."""
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error("gkls2py-code-page", _in_code_page)


def too_large(name: object, limit: int) -> InputError:
    return InputError(f"{name} is larger than the limit of {limit / 2**20:,.0f} MiB. Split it.")


def copy_at_most(source: IO[bytes], target: IO[bytes], limit: int, name: object) -> None:
    while piece := source.read(2**20):
        if target.tell() + len(piece) > limit:
            raise too_large(name, limit)
        target.write(piece)
    target.seek(0)


@contextmanager
def opened(source: str | Path, limit: int) -> Iterator[IO[bytes]]:
    """Give a file that can be read more than once. The name "-" stands for standard input."""
    path = Path(source)
    if str(source) != "-" and (not path.exists() or path.is_dir()):
        raise missing_file(source)
    with nullcontext(sys.stdin.buffer) if str(source) == "-" else path.open("rb") as file:
        if str(source) != "-" and path.is_file():
            if path.stat().st_size > limit:
                raise too_large(source, limit)
            yield file
        else:
            with tempfile.TemporaryFile() as copy:
                copy_at_most(file, copy, limit, "standard input" if str(source) == "-" else source)
                yield copy


def read_bytes(source: str | Path, limit: int) -> bytes:
    with opened(source, limit) as file:
        return file.read()


def lines_of(file: IO[bytes], name: str, tidy: bool = True) -> Iterator[str]:
    """Give a file's lines from its start, without their ends, in whatever encoding it was saved."""
    file.seek(0)
    start = file.read(4)
    encoding = next((encoding for mark, encoding in _MARKS if start.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in start[:2]:  # UTF-16 without a mark shows by the zero byte of a letter.
        encoding = "utf-16-be" if start[0] == 0 else "utf-16-le"
    file.seek(0)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("gkls2py-code-page"), translate=True)
    rest, ended = "", False
    while not ended:
        ended = not (piece := file.read(2**18))
        text = decoder.decode(piece, final=ended)
        if tidy and "\0" in text:
            raise InputError(f"{name} is not a text file. Save it as CSV or plain text.")
        *lines, rest = (rest + (text.translate(_TIDY) if tidy else text)).split("\n")
        if len(rest) > MAX_LINE:
            raise too_large(f"A line of {name}", MAX_LINE)
        yield from lines
    yield rest


def decode_lines(data: bytes, name: str) -> list[str]:
    return list(lines_of(io.BytesIO(data), name))


def parse_number(text: str) -> float | None:
    """Return a number that has a decimal point or a decimal comma, or None for any other text."""
    return float(text.translate(_TO_PYTHON)) if _NUMBER.fullmatch(text) else None


def parse_fraction(text: str) -> float | None:
    """Return the value of a fraction such as 2/3, or None for any other text."""
    numerator, _, denominator = (parse_number(part.strip()) for part in text.partition("/"))
    return numerator / denominator if numerator is not None and denominator else None
