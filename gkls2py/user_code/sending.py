"""This module sends a function from a script or a notebook to another process, with the state of its own modules.

cloudpickle alone would import those modules anew, and so lose a setting that the script has changed. Here each of them
goes by value, and its functions share its namespace again, as they did in the script.
"""

import importlib
import io
import pickle
import sys
import warnings
from collections.abc import Iterator
from importlib.machinery import ModuleSpec
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import cloudpickle

from gkls2py.errors import InputError
from gkls2py.user_code.fingerprints import digest
from gkls2py.user_code.own_modules import is_own


class Parcel(NamedTuple):
    """A parcel holds a pickled function, the names of the modules that went with it, and a digest of its code."""

    content: bytes
    modules: tuple[str, ...]
    code: str


def pack(function: Any) -> Parcel:
    """Pickle a function, and after it the state of each of the user's modules that it can reach."""
    file = io.BytesIO()
    pickler = _Pickler(file)
    try:
        pickler.dump(function)
        for name in pickler.reached:  # The list grows as the states reach further modules.
            if name != "__main__":
                pickler.dump((sys.modules[name], _state(sys.modules[name])))
        if "__main__" in pickler.reached:  # Of the script, only what is needed goes, under the names that it has there.
            pickler.dump((sys.modules["__main__"], {thing.__name__: thing for thing in pickler.from_script}))
        pickler.dump(None)
    except Exception as error:
        raise InputError(f"{function!r} cannot be sent to a worker ({error}). Give it as 'file.py:name'.") from None
    finally:
        for name in pickler.registered:
            cloudpickle.unregister_pickle_by_value(sys.modules[name])
    described = [_description(thing) for thing in pickler.from_script if isinstance(thing, FunctionType)]
    code = f"{sys.implementation.cache_tag} {digest(repr(sorted(described)).encode())}"
    return Parcel(file.getvalue(), tuple(pickler.reached), code)


def unpack(content: bytes) -> Any:
    """Return the function, and put its modules into `sys.modules`."""
    unpickler = _Unpickler(io.BytesIO(content))
    function = unpickler.load()
    for module, state in iter(unpickler.load, None):
        vars(module).update(state)
    return function


class _Pickler(cloudpickle.Pickler):
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.reached: list[str] = []
        self.registered: list[str] = []
        self.from_script: list[Any] = []
        self.left_behind: dict[int, tuple[str, str]] = {}

    def persistent_id(self, thing: Any) -> tuple[str, str] | None:
        return self.left_behind.get(id(thing))

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, ModuleType) and sys.modules.get(thing.__name__) is thing and self._reach(thing.__name__):
            is_imported = any(name == thing.__name__ for name, _ in self.left_behind.values())
            return _module, (thing.__name__, _header(thing), is_imported)
        if isinstance(thing, FunctionType) and self._reach(name := thing.__globals__.get("__name__", "")):
            self.globals_ref.setdefault(id(thing.__globals__), _NamespaceOf(sys.modules[name]))
            for imported in _names_in(thing.__code__):  # It may import a module only when it runs.
                self._reach(imported)
        if isinstance(thing, FunctionType | type) and self._reach(str(thing.__module__)):
            if thing.__module__ == "__main__":
                self.from_script.append(thing)
            if id(thing) in self.left_behind:
                return getattr, (sys.modules[thing.__module__], self.left_behind[id(thing)][1])
        return super().reducer_override(thing)

    def _reach(self, name: str) -> bool:
        """Note that a module goes along, and say whether it does. That is so for the user's own source files."""
        if name in self.reached:
            return True
        module = sys.modules.get(name)
        is_source = str(getattr(module, "__dict__", {}).get("__file__") or ".py").endswith(".py")
        if module is None or not is_own(name) or not (is_source or name == "__main__"):
            return False
        self.reached.append(name)
        if name != "__main__":
            self._leave_behind_what_cannot_go(module)
            if name not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(module)
                self.registered.append(name)
        if getattr(sys.modules.get(package := name.rpartition(".")[0]), "__file__", None):
            self._reach(package)
        return True

    def _leave_behind_what_cannot_go(self, module: ModuleType) -> None:
        """Drop what cannot be pickled, such as a loaded C library or a lock. The other process imports its own."""
        for name, value in _state(module).items():
            if isinstance(value, FunctionType | ModuleType):
                continue
            is_defined_here = hasattr(value, "__qualname__") and getattr(value, "__module__", "") == module.__name__
            if is_defined_here and not isinstance(value, type):  # A cached or compiled function pickles by its name.
                self.left_behind[id(value)] = module.__name__, name
            elif not _can_be_pickled(_state(value) if is_defined_here else value):
                self.left_behind[id(value)] = module.__name__, name
                warnings.warn(
                    f"{module.__name__}.{name} cannot be sent to a worker, so a run gets it by importing that module.",
                    stacklevel=2,
                )


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, place: Any) -> Any:
        return getattr(importlib.import_module(place[0]), place[1])


class _NamespaceOf(NamedTuple):
    """This stands for a module's namespace, as the globals of its functions."""

    module: ModuleType

    def __reduce__(self) -> tuple[Any, ...]:
        return vars, (self.module,)


def _module(name: str, header: dict[str, Any], is_imported: bool) -> ModuleType:
    if is_imported:
        return importlib.import_module(name)
    module = sys.modules.setdefault(name, ModuleType(name))
    vars(module).update(header)
    return module


def _header(module: ModuleType) -> dict[str, Any]:
    """Return what imports need to know of a module, and what a solver's own pool needs to find the script."""
    header = {key: getattr(module, key) for key in ("__file__", "__package__") if hasattr(module, key)}
    if hasattr(module, "__path__"):
        header["__path__"] = list(module.__path__)
    if spec := getattr(module, "__spec__", None):
        header["__spec__"] = ModuleSpec(spec.name, None)
    return header


def _state(namespace: Any) -> dict[str, Any]:
    """Return the attributes of a module, or those of a class that are data."""
    state = {name: value for name, value in vars(namespace).items() if not name.startswith("__")}
    if isinstance(namespace, type):
        return {name: value for name, value in state.items() if name[0] != "_" and not callable(value)}
    return state


def _can_be_pickled(value: Any) -> bool:
    try:
        cloudpickle.dumps(value)
    except Exception:
        return False
    return True


def _code_objects(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_objects(constant)


def _names_in(code: CodeType) -> list[str]:
    return [name for inner in _code_objects(code) for name in inner.co_names]


def _description(function: FunctionType) -> str:
    """Return a function's bytecode and the numbers that it reads, but not its docstring or its line numbers."""
    codes = list(_code_objects(function.__code__))
    read = [function.__globals__.get(name) for name in _names_in(function.__code__)]
    values = [*(constant for code in codes for constant in code.co_consts), *read, *(function.__defaults__ or ())]
    numbers = [value for value in values if isinstance(value, int | float)]
    return repr([[code.co_code for code in codes], _names_in(function.__code__), numbers])
