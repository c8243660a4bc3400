"""What a campaign is asked to compare, in a form that can be sent to another process or computer."""

import hashlib
import inspect
import re
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle

from gkls2py.errors import InputError
from gkls2py.files.python_source import load_function, split_reference
from gkls2py.files.text import parse_options, read_bytes

_LOOKS_RANDOM = re.compile(rb"rand|\bseed\b|\brng\b")


class Solver(NamedTuple):
    label: str
    kind: str  # "method" of the registry, a "python" or "octave" file, or a pickled "function"
    name: str  # of the method, or of the function in the file
    stochastic: bool
    options: tuple[tuple[str, Any], ...] = ()
    path: str = ""
    content: bytes = b""
    fingerprint: str = ""  # changes when the user's code does

    def describe(self) -> dict[str, Any]:
        return {"stochastic": self.stochastic, "code": self.fingerprint}


def resolve_all(methods: Any) -> list[Solver]:
    """From names, files and functions: one, a list, text with commas, or a mapping from labels."""
    if isinstance(methods, Mapping):
        found = [_resolve(method)._replace(label=str(label)) for label, method in methods.items()]
    else:
        listed = methods.split(",") if isinstance(methods, str) else [methods] if callable(methods) else methods
        found = [_resolve(method) for method in listed]
    if not found:
        raise InputError("Name at least one method, such as direct.")
    labels = [solver.label for solver in found]
    for label in labels:
        if labels.count(label) > 1 or not label.isprintable():
            raise InputError(f"Each method needs a printable name of its own, and {label!r} is not one. Rename it.")
    return found


def _resolve(method: Any) -> Solver:
    if callable(method):
        return _from_function(method)
    if reference := split_reference(text := str(method).strip()):
        return _from_file(*reference)
    from gkls2py.methods.registry import find

    name, *pairs = text.split(":")
    found = find(name)
    options = found.check(parse_options(pairs))
    if options.keys() & {"seed", "bounds"}:
        raise InputError(f"The campaign sets the seed and the bounds of {found.name}. Leave them out.")
    label = ":".join([found.name, *(f"{key}={value}" for key, value in sorted(options.items()))])
    return Solver(label, "method", found.name, not found.is_global or bool(found.stochastic), tuple(options.items()))


def _digest(code: bytes) -> str:
    return hashlib.sha256(code.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _from_file(file: Path, name: str) -> Solver:
    content, in_octave = read_bytes(file, 2**24), file.suffix == ".m"
    name = file.stem if in_octave else name or "solve"
    label = file.stem if in_octave or name == "solve" else f"{file.stem}:{name}"
    stochastic, kind = bool(_LOOKS_RANDOM.search(content)), "octave" if in_octave else "python"
    return Solver(label, kind, name, stochastic, (), str(file.resolve()), content, _digest(content))


def _from_function(function: Callable[..., Any]) -> Solver:
    inner, settings = (
        (function.func, [function.args, function.keywords]) if isinstance(function, partial) else (function, [])
    )
    settings += [cell.cell_contents for cell in getattr(inner, "__closure__", None) or ()]
    code = repr(getattr(getattr(inner, "__code__", None), "co_names", "")).encode()
    with suppress(OSError, TypeError):  # typed at a prompt, or an object with __call__
        code = inspect.getsource(inner).encode()
    code += re.sub(r" at 0x\w+", "", repr(settings)).encode()

    # A module of the user's own travels with the function, because a cluster's workers do not have it.
    module = sys.modules.get(getattr(inner, "__module__", ""))
    libraries = tuple(sysconfig.get_path(name) for name in ("purelib", "platlib", "stdlib"))
    own = module is not None and not str(getattr(module, "__file__", None) or libraries[0]).startswith(libraries)
    try:
        if own:
            cloudpickle.register_pickle_by_value(module)
        content = cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(f"{function!r} cannot be sent to a worker ({error}). Give it as 'file.py:name'.") from None
    finally:
        if own:
            cloudpickle.unregister_pickle_by_value(module)
    name = getattr(inner, "__name__", type(inner).__name__)
    return Solver(name, "function", name, bool(_LOOKS_RANDOM.search(code)), (), "", content, _digest(code))


@cache
def local_file(solver: Solver, scratch: str) -> Path:
    """The solver's own file where it is here and unchanged, and otherwise a copy of it as it was at the start."""
    path = Path(solver.path)
    with suppress(OSError):
        if path.read_bytes() == solver.content:
            return path
    sys.path.append(str(path.parent))
    copy = Path(tempfile.mkdtemp(dir=scratch), path.name)
    copy.write_bytes(solver.content)
    return copy


@cache
def python_function(solver: Solver, scratch: str) -> Callable[[Any, Any, int], Any]:
    """The user's solver as a function of (f, bounds, seed). It gets `seed` or `rng` if it has such a parameter."""
    import numpy as np

    is_file = solver.kind == "python"
    function = load_function(local_file(solver, scratch), solver.name) if is_file else cloudpickle.loads(solver.content)
    signature = inspect.signature(function)
    makers: dict[str, Any] = {"seed": int, "rng": np.random.default_rng}
    makers = {name: make for name, make in makers.items() if name in signature.parameters}
    try:
        signature.bind(None, None, **makers)
    except TypeError:
        raise InputError(f"{solver.label} must be callable as solve(f, bounds); it takes {signature}.") from None
    return lambda f, bounds, seed: function(f, bounds, **{name: make(seed) for name, make in makers.items()})
