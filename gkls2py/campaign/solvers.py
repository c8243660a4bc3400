"""What a campaign is asked to compare, in a form that can be sent to another process or computer."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

import cloudpickle

from gkls2py.campaign.fingerprints import code_digest, digest, own_file
from gkls2py.campaign.object_digest import format_1_digest, format_1_text, object_digest
from gkls2py.errors import InputError
from gkls2py.files.text import parse_options, read_bytes
from gkls2py.methods.contract import Method
from gkls2py.user_code.python import Reference, split_reference


@dataclass(frozen=True)
class Solver:
    """
    Attributes:
        kind: a "method" of the registry, a "python" or "octave" file, or a pickled "function".
        name: of the method, or of the function in the file.
        content: the file as it was at the start, or the pickle.
        code: a digest of that, or a built-in method's name and options.
        stochastic: as declared after its name.
        libraries: the modules that a worker may import once for all of its runs.
    """

    label: str
    kind: Literal["method", "python", "octave", "function"]
    name: str
    options: tuple[tuple[str, Any], ...] = ()
    path: Path | None = None
    content: bytes = b""
    code: str = ""
    format_1_code: str = ""
    stochastic: bool | None = None
    libraries: tuple[str, ...] = ()

    @property
    def is_built_in(self) -> bool:
        return self.kind == "method"

    @property
    def folder(self) -> Path | None:
        return self.path.parent if self.path else None


def resolve_all(methods: Any) -> list[Solver]:
    """From names, files and functions: one, a list, text with commas, or a mapping from labels."""
    if isinstance(methods, Mapping):
        found = [replace(_resolve(method), label=str(label)) for label, method in methods.items()]
    elif isinstance(methods, str):
        found = [_resolve(method) for method in methods.split(",")]
    else:
        is_one = callable(methods) or isinstance(methods, Path | Method)
        found = [_resolve(method) for method in ([methods] if is_one else methods)]
    if not found:
        raise InputError("Name at least one method, such as direct.")
    labels = [solver.label for solver in found]
    for label in labels:
        if labels.count(label) > 1 or not label.isprintable():
            raise InputError(f"Each method needs a printable name of its own, and {label!r} is not one. Rename it.")
    return found


def _resolve(method: Any) -> Solver:
    if callable(method) or isinstance(method, Method):
        return _from_object(method)
    if reference := split_reference(text := str(method).strip()):
        return _from_file(reference)
    from gkls2py.methods.registry import find

    name, *pairs = text.split(":")
    found = find(name)
    options = found.check(_options(pairs, found.name))
    label = _label(found.name, options)
    return Solver(label, "method", found.name, tuple(options.items()), code=label)


def _options(pairs: list[str], name: str) -> dict[str, Any]:
    options = parse_options(pairs)
    if options.keys() & {"seed", "bounds"}:
        raise InputError(f"The campaign sets the seed and the bounds of {name}. Leave them out.")
    return options


def _label(name: str, options: Mapping[str, Any]) -> str:
    return ":".join([name, *(f"{key}={value}" for key, value in sorted(options.items()))])


def _from_file(reference: Reference) -> Solver:
    file = reference.file
    content = read_bytes(reference.file, 2**24)
    options = _options(reference.options, file.name)
    stochastic = options.pop("stochastic", None)
    if stochastic not in (None, True, False):
        raise InputError(f"Write stochastic=true or stochastic=false after {file.name}; got {stochastic!r}.")
    name = file.stem if reference.function in ("", "solve") else f"{file.stem}:{reference.function}"
    return Solver(
        label=_label(name, options),
        kind="octave" if file.suffix == ".m" else "python",
        name=reference.function,
        options=tuple(options.items()),
        path=file.resolve(),
        content=content,
        code=digest(
            f"{code_digest(content, file.suffix)} {reference.function or 'solve'} {sorted(options.items())}".encode()
        ),
        format_1_code=format_1_digest(content),
        stochastic=None if stochastic is None else bool(stochastic),
    )


def _from_object(function: Callable[..., Any] | Method) -> Solver:
    inner = getattr(function, "func", function)
    # A module of the user's own travels with the function, because a cluster's workers do not have it.
    module = getattr(inner, "__module__", "")
    travelling = [sys.modules[module]] if own_file(module) else []
    try:
        for own in travelling:
            cloudpickle.register_pickle_by_value(own)
        content = cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(f"{function!r} cannot be sent to a worker ({error}). Give it as 'file.py:name'.") from None
    finally:
        for own in travelling:
            cloudpickle.unregister_pickle_by_value(own)
    name = getattr(inner, "__name__", type(inner).__name__)
    name = (
        function.name if isinstance(function, Method) else getattr(inner, "gkls2py_declaration", {}).get("name", name)
    )
    earlier = "" if isinstance(function, Method) else format_1_digest(format_1_text(function))
    return Solver(name, "function", name, content=content, code=object_digest(function), format_1_code=earlier)
