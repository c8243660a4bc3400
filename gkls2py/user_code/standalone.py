"""The package under which users' files are imported. A module's name spells out its file's path.

So two files never share a name, none hides a library, and a child process can import what its parent has pickled.
"""

import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType
from typing import Any

__path__: list[str] = []
_PREFIX = f"{__name__}.file_"


def module_name(file: Path) -> str:
    return _PREFIX + str(file.resolve()).encode(errors="surrogateescape").hex()


class _FromSource(SourceFileLoader):
    """Cached bytecode would miss an edit of the same length within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


class _Finder:
    @staticmethod
    def find_spec(name: str, *_: Any) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        file = Path(bytes.fromhex(name.removeprefix(_PREFIX)).decode(errors="surrogateescape"))
        if str(file.parent) not in sys.path:  # as for a script, so that its helpers are found
            sys.path.append(str(file.parent))
        return spec_from_file_location(name, file, loader=_FromSource(name, str(file)))


sys.meta_path.append(_Finder)  # type: ignore[arg-type]
