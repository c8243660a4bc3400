"""A digest of a function or a callable object in memory: its code, what it reads, and its state."""

import dis
import inspect
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from gkls2py.campaign.fingerprints import digest, own_file

_BOOKKEEPING = {"__doc__", "__dict__", "__weakref__", "__module__", "__firstlineno__", "__slotnames__", "_abc_impl"}


def _is_own(thing: Any) -> bool:
    module = getattr(thing, "__module__", None) or "__main__"
    is_installed = module in sys.modules and module != "__main__" and own_file(module) is None
    return not is_installed or "<locals>" in thing.__qualname__


def _code_objects(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_objects(constant)


class _Description:
    """Nested lists of plain values, the same in every session: no addresses, no line numbers, and sets in order."""

    def __init__(self) -> None:
        self.seen: dict[int, tuple[int, Any]] = {}  # holds each object, so that its id is not used again

    def of(self, thing: Any) -> Any:
        if thing is None or isinstance(thing, str | bytes | int | float | complex):
            return repr(thing)
        if isinstance(thing, tuple):
            return [self.of(item) for item in thing]
        if isinstance(thing, set | frozenset):
            return sorted(repr(self.of(item)) for item in thing)
        if isinstance(thing, ModuleType):  # a module of the user's is watched as a file
            return thing.__name__
        if isinstance(thing, np.ndarray) and not thing.dtype.hasobject:
            return [str(thing.dtype), thing.shape, digest(thing.tobytes())]
        if isinstance(thing, type | FunctionType) and not _is_own(thing):
            return [thing.__module__, thing.__qualname__]
        if id(thing) in self.seen:
            return ["again", self.seen[id(thing)][0]]
        self.seen[id(thing)] = len(self.seen), thing
        return self._contents(thing)

    def _contents(self, thing: Any) -> Any:
        if type(thing) is list:
            return [self.of(item) for item in thing]
        if type(thing) is dict:
            return [(self.of(key), self.of(value)) for key, value in thing.items()]
        if isinstance(thing, CodeType):
            return self._code(thing)
        if isinstance(thing, FunctionType):
            return self._function(thing)
        if isinstance(thing, type):
            members = {name: value for name, value in vars(thing).items() if name not in _BOOKKEEPING}
            return [self.of(thing.__bases__), self.of(members)]
        if isinstance(thing, property):
            return self.of(thing.fget)
        if inspect.ismethod(thing):
            return self.of((thing.__func__, thing.__self__))
        if isinstance(wrapped := getattr(thing, "__wrapped__", None), FunctionType):  # static, cached or compiled
            return self.of(wrapped)
        try:
            parts = thing.__reduce_ex__(4)
        except Exception:
            return type(thing).__qualname__
        return self.of(parts if isinstance(parts, str) else [list(p) if isinstance(p, Iterator) else p for p in parts])

    def _code(self, code: CodeType) -> Any:
        steps = [step for step in dis.get_instructions(code) if step.opname not in ("NOP", "EXTENDED_ARG")]

        def argument(step: dis.Instruction) -> Any:
            if step.opcode in dis.hasjrel:  # by the steps before its target, since layout moves the offsets
                return sum(other.offset < step.argval for other in steps)
            return self.of(step.argval)

        return [code.co_varnames, [(step.opname, argument(step)) for step in steps]]

    def _function(self, function: FunctionType) -> Any:
        names = sorted({name for code in _code_objects(function.__code__) for name in code.co_names})
        read = {name: function.__globals__[name] for name in names if name in function.__globals__}
        enclosed = []
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # an empty cell
                enclosed.append(cell.cell_contents)
        parts = function.__code__, function.__defaults__, function.__kwdefaults__, vars(function), enclosed, read
        return self.of(parts)


def object_digest(function: Any) -> str:
    return digest(repr(_Description().of(function)).encode())


def format_1_digest(code: bytes) -> str:
    return digest(code.replace(b"\r\n", b"\n"))


def format_1_text(function: Callable[..., Any]) -> bytes:
    """What format 1 made a function's digest of. It is needed to resume such a folder."""
    inner = function
    settings = []
    if isinstance(function, partial):
        inner = function.func
        settings = [function.args, function.keywords]
    with suppress(ValueError):
        settings += [cell.cell_contents for cell in getattr(inner, "__closure__", None) or ()]
    code = repr(getattr(getattr(inner, "__code__", None), "co_names", "")).encode()
    with suppress(OSError, TypeError):  # typed at a prompt, or an object with __call__
        code = inspect.getsource(inner).encode()
    return code + re.sub(r" at 0x\w+", "", repr(settings)).encode()
