"""Sending a function from a script or a notebook to another process, with the state of its own modules.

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


class PackedFunction(NamedTuple):
    """A pickled function, the names of the modules that went with it, and a digest of its code."""

    content: bytes
    modules: tuple[str, ...]
    code: str


def pack(function: Any) -> PackedFunction:
    """Pickle a function, and after it the state of each of the user's modules that it can reach."""
    file = io.BytesIO()
    pickler = _Pickler(file)
    try:
        pickler.dump(function)
        for name in pickler.included:  # The list grows as the states reach further modules.
            if name != "__main__":
                pickler.dump((sys.modules[name], _state(sys.modules[name])))
        # Of the script, only what is needed goes, under the names that it has there.
        if "__main__" in pickler.included:
            pickler.dump((sys.modules["__main__"], {thing.__name__: thing for thing in pickler.from_script}))
        pickler.dump(None)
    except Exception as error:
        raise InputError(f"{function!r} cannot be sent to a worker ({error}). Give it as 'file.py:name'.") from None
    finally:
        for name in pickler.registered:
            cloudpickle.unregister_pickle_by_value(sys.modules[name])
    described = [_description(thing) for thing in pickler.from_script if isinstance(thing, FunctionType)]
    code = f"{sys.implementation.cache_tag} {digest(repr(sorted(described)).encode())}"
    return PackedFunction(file.getvalue(), tuple(pickler.included), code)


def unpack(content: bytes) -> Any:
    """Return the function, and put its modules into `sys.modules`."""
    unpickler = _Unpickler(io.BytesIO(content))
    function = unpickler.load()
    for module, state in iter(unpickler.load, None):
        vars(module).update(state)
    return function


class _Pickler(cloudpickle.Pickler):
    """A pickler that takes the user's own modules by value, and notes each one that a pickled thing belongs to."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.included: list[str] = []
        self.registered: list[str] = []
        self.from_script: list[Any] = []
        self.reimported: dict[int, tuple[str, str]] = {}

    def persistent_id(self, thing: Any) -> tuple[str, str] | None:
        return self.reimported.get(id(thing))

    def reducer_override(self, thing: Any) -> Any:
        """Pickle a user's module as an empty one that is filled later, and tie its functions to that."""
        if isinstance(thing, ModuleType) and sys.modules.get(thing.__name__) is thing and self._include(thing.__name__):
            is_imported = any(name == thing.__name__ for name, _ in self.reimported.values())
            return _module, (thing.__name__, _header(thing), is_imported)
        if isinstance(thing, FunctionType) and self._include(name := thing.__globals__.get("__name__", "")):
            self.globals_ref.setdefault(id(thing.__globals__), _NamespaceOf(sys.modules[name]))
            for imported in _names_in(thing.__code__):  # It may import a module only when it runs.
                self._include(imported)
        if isinstance(thing, FunctionType | type) and self._include(str(thing.__module__)):
            if thing.__module__ == "__main__":
                self.from_script.append(thing)
            if id(thing) in self.reimported:
                return getattr, (sys.modules[thing.__module__], self.reimported[id(thing)][1])
        return super().reducer_override(thing)

    def _include(self, name: str) -> bool:
        """Include a module if it is one of the user's own source files, and say whether it is included."""
        if name in self.included:
            return True
        module = sys.modules.get(name)
        is_source = str(getattr(module, "__dict__", {}).get("__file__") or ".py").endswith(".py")
        if module is None or not is_own(name) or not (is_source or name == "__main__"):
            return False
        self.included.append(name)
        if name != "__main__":
            self._mark_what_cannot_be_pickled(module)
            if name not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(module)
                self.registered.append(name)
        if getattr(sys.modules.get(package := name.rpartition(".")[0]), "__file__", None):
            self._include(package)
        return True

    def _mark_what_cannot_be_pickled(self, module: ModuleType) -> None:
        """Mark what a module holds that cannot be pickled, such as a C library or a lock.

        The other process gets such a thing by importing the module itself.
        """
        for name, value in _state(module).items():
            if isinstance(value, FunctionType | ModuleType):
                continue
            is_defined_here = hasattr(value, "__qualname__") and getattr(value, "__module__", "") == module.__name__
            if is_defined_here and not isinstance(value, type):  # A cached or compiled function pickles by its name.
                self.reimported[id(value)] = module.__name__, name
            elif not _can_be_pickled(_state(value) if is_defined_here else value):
                self.reimported[id(value)] = module.__name__, name
                warnings.warn(
                    f"{module.__name__}.{name} cannot be sent to a worker, so a run gets it by importing that module.",
                    stacklevel=2,
                )


class _Unpickler(pickle.Unpickler):
    """An unpickler that gets each thing that could not be pickled by importing its module."""

    def persistent_load(self, place: Any) -> Any:
        return getattr(importlib.import_module(place[0]), place[1])


class _NamespaceOf(NamedTuple):
    """A stand-in for a module's namespace, as the globals of its functions."""

    module: ModuleType

    def __reduce__(self) -> tuple[Any, ...]:
        return vars, (self.module,)


def _module(name: str, header: dict[str, Any], is_imported: bool) -> ModuleType:
    """Return the module of this name in the receiving process. It is imported only if something must come from that."""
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
    """Return a function's bytecode and the numbers that it reads, as the text from which its digest is made.

    Its docstring and its line numbers are left out, because they change no result.
    """
    codes = list(_code_objects(function.__code__))
    read = [function.__globals__.get(name) for name in _names_in(function.__code__)]
    values = [*(constant for code in codes for constant in code.co_consts), *read, *(function.__defaults__ or ())]
    numbers = [value for value in values if isinstance(value, int | float)]
    return repr([[code.co_code for code in codes], _names_in(function.__code__), numbers])
