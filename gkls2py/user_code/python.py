"""Functions in a user's own Python file."""

import functools
import importlib
import re
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from gkls2py.errors import InputError, SetupError, missing_file, unknown_name
from gkls2py.user_code.standalone import module_name

_loaded: dict[str, bytes] = {}


class Reference(NamedTuple):
    file: Path
    function: str
    options: list[str]  # each as name=value


def split_reference(text: str) -> Reference | None:
    """The parts of "file.py:function:name=value", where all but the file may be left out, or of "file.m"."""
    if not (found := re.fullmatch(r"(.*?\.(?:py|m))(?::(.*))?", text)):
        return None
    parts = found[2].split(":") if found[2] else []
    function = parts.pop(0) if parts and "=" not in parts[0] else ""
    return Reference(Path(found[1]), function, parts)


def explain(error: BaseException, file: Path | None = None) -> str:
    """One line: what was raised, and where in the user's file or, without one, where at all."""
    frames = traceback.extract_tb(error.__traceback__)
    frames = [frame for frame in frames if file is None or Path(frame.filename).name == file.name]  # type: ignore[assignment]
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"


def load_module(file: Path) -> ModuleType:
    """Import the file, or import it again if it has changed."""
    if not file.is_file():
        raise missing_file(file)
    name = module_name(file)
    content = file.read_bytes()
    if _loaded.get(name) != content:
        sys.modules.pop(name, None)
    try:
        module = importlib.import_module(name)
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot load {file}: {explain(error, file)}") from None
    _loaded[name] = content
    return module


def load_function(file: Path, *names: str) -> tuple[str, Callable[..., Any]]:
    """The first of these that the file defines, with its name."""
    module = load_module(file)
    for name in names:
        if callable(function := getattr(module, name, None)):
            return name, function
    own = [key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
    raise unknown_name(f"function in {file}:", names[0], own)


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


def error_message(error: BaseException, file: Path | None) -> str:
    """One line for a stored result."""
    return (str(error) if isinstance(error, InputError | SetupError) else explain(error, file))[:500]
