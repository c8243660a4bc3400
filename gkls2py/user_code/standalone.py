"""A user's file is imported under this package if it lies in no package of its own.

A module's name spells out its file's path. So two files never share a name, none hides a library, and a child process
can import what its parent has pickled.
"""

import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from types import CodeType
from typing import Any

from gkls2py.user_code.own_modules import STANDALONE

__path__: list[str] = []


class _FromSource(SourceFileLoader):
    """A loader that compiles the file each time, as for a script. Cached bytecode can miss a quick edit."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


class _Finder:
    """A finder of the file whose path a module's name spells out."""

    @staticmethod
    def find_spec(name: str, *_: Any) -> ModuleSpec | None:
        if not name.startswith(STANDALONE):
            return None
        file = bytes.fromhex(name.removeprefix(STANDALONE)).decode(errors="surrogateescape")
        return spec_from_file_location(name, file, loader=_FromSource(name, file))


sys.meta_path.append(_Finder)  # type: ignore[arg-type]
