"""The meaning of `file.py:function:option=value`, wherever a user may name a file."""

import os
import re
from pathlib import Path
from typing import Literal, NamedTuple

from gkls2py.files.options import split_outside_brackets

Language = Literal["python", "octave", "program", "module"]

_SOURCE = re.compile(r"(.*?\.(?:py|m))(?::(.*))?")
# A program is known by a slash or by .exe, which no name of a method has. The path may start with a drive letter.
_PROGRAM = re.compile(r"((?:[A-Za-z]:)?[^:=]*(?:[/\\][^:]*|\.exe))(?::(.*))?", re.IGNORECASE)
_MODULE = re.compile(r"((?:[A-Za-z_]\w*\.)*[A-Za-z_]\w*):([A-Za-z_][\w.]*)(?::(.*))?")


class Reference(NamedTuple):
    """A user's file or an installed module, perhaps with a function in it, and options as name=value."""

    file: Path
    function: str = ""
    options: tuple[str, ...] = ()
    is_module: bool = False

    @property
    def language(self) -> Language:
        if self.is_module:
            return "module"
        if self.file.suffix == ".py":
            return "python"
        return "octave" if self.file.suffix == ".m" or self.file.name.startswith("@") else "program"


def split_reference(given: str | os.PathLike[str], programs: bool = True) -> Reference | None:
    """Take a reference apart, or return None if it names no file.

    Without `programs` only .py and .m files count, which leaves the slash of a formula alone.
    """
    if isinstance(given, os.PathLike):  # A Path drops the "./" of a program, but it can only mean a file.
        return split_reference(os.fspath(given), programs) or Reference(Path(given))
    if found := _SOURCE.fullmatch(given):
        parts = split_outside_brackets(found[2] or "", ":")
        function = parts.pop(0) if parts and "=" not in parts[0] else ""
        return Reference(Path(found[1]), function, tuple(parts))
    if programs and (found := _PROGRAM.fullmatch(given)):
        return Reference(Path(found[1]), "", tuple(found[2].split(":")) if found[2] else ())
    if programs and (found := _MODULE.fullmatch(given)):
        return Reference(Path(found[1]), found[2], tuple(split_outside_brackets(found[3] or "", ":")), is_module=True)
    return None
