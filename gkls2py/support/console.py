"""This module keeps printing from failing where the output cannot encode a character.

On Windows, output that goes to a file or a pipe has a code page without letters such as Δ.
"""

import codecs
import sys
import unicodedata
from typing import Any

NEAREST_ASCII = "gkls2py-ascii"  # This is the name of the error handler for codecs.
_IN_ASCII = {
    "−": "-",
    "–": "-",
    "×": "x",
    "Δ": "Delta",
    "≤": "<=",
    "≥": ">=",
    "²": "^2",
    "±": "+-",
    "Σ": "sum",
    "≈": "~",
}


def _nearest_ascii(error: Any) -> tuple[str, int]:
    """Return a stand-in for a character that the encoding lacks: its spelling, its bare letter or its escape."""
    character = error.object[error.start]
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _IN_ASCII.get(character) or bare or ascii(character).strip("'"), error.start + 1


codecs.register_error(NEAREST_ASCII, _nearest_ascii)


def printable(text: str) -> str:
    """Return the text with a stand-in for each character that standard output cannot encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, NEAREST_ASCII).decode(encoding)
