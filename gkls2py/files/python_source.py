"""Functions in a user's own Python file."""

import functools
import importlib.util
import sys
import traceback
import zlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from gkls2py.errors import InputError, missing_file, unknown_name


def split_reference(text: str) -> tuple[Path, str] | None:
    """The file and the function in "file.py:name", "file.py" or "file.m"; None for anything else."""
    file, _, name = text.rpartition(":")
    if file.endswith(".py"):
        return Path(file), name
    return (Path(text), "") if text.endswith((".py", ".m")) else None


def explain(error: BaseException, file: Path | None = None) -> str:
    """One line: what was raised, and where in the user's file or, without one, where at all."""
    frames = traceback.extract_tb(error.__traceback__)
    frames = [frame for frame in frames if file is None or Path(frame.filename).name == file.name]  # type: ignore[assignment]
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"


def load_module(file: Path) -> ModuleType:
    """Import the file, with its folder on the path as for a script."""
    if not file.is_file():
        raise missing_file(file)
    name = f"gkls2py_user_{zlib.crc32(bytes(file.resolve())):08x}"
    spec: Any = importlib.util.spec_from_file_location(name, file)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if (folder := str(file.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot load {file}: {explain(error, file)}") from None
    return module


def load_function(file: Path, name: str) -> Callable[..., Any]:
    module = load_module(file)
    if not callable(function := getattr(module, name, None)):
        own = [key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
        raise unknown_name(f"function in {file}:", name, own)
    return function


def blamed(function: Callable[..., Any], file: Path, passing: tuple[type, ...] = ()) -> Callable[..., Any]:
    """The function, with its errors turned into messages that name the file. Those in `passing` go through."""

    @functools.wraps(function, updated=())
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except (Exception, SystemExit) as error:
            if isinstance(error, (InputError, *passing)):
                raise
            raise InputError(f"{file} failed: {explain(error, file)}") from None

    return guarded
