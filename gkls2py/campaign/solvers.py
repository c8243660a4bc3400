"""This module turns what a campaign is asked to compare into solvers that can be sent to another process."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from gkls2py.errors import InputError
from gkls2py.files.text import parse_options, read_bytes
from gkls2py.methods.contract import Method
from gkls2py.user_code.fingerprints import code_digest, digest, file_digest
from gkls2py.user_code.own_modules import is_installed
from gkls2py.user_code.program import require_program
from gkls2py.user_code.reference import Reference, split_reference


@dataclass(frozen=True)
class Solver:
    """A solver is one method of a campaign, in a form that can be sent to another process.

    Attributes:
        label: its name in the results.
        kind: a built-in "method", a "python" or "octave" file, a "program", or a pickled "function".
        name: the name of the built-in method, or of the function in the file.
        arguments: a program's options, as they were typed.
        content: the file as it was at the start, or the pickle.
        code: a digest of the file or the function, or a built-in method's name and options.
        stochastic: what was declared after its name.
        modules: the user's modules that a pickle brings along.
        import_path: the folders in which a pickled function's script looks for its own modules.
    """

    label: str
    kind: Literal["method", "python", "octave", "program", "function"]
    name: str
    options: tuple[tuple[str, Any], ...] = ()
    arguments: tuple[str, ...] = ()
    path: Path | None = None
    content: bytes = b""
    code: str = ""
    stochastic: bool | None = None
    modules: tuple[str, ...] = ()
    import_path: tuple[str, ...] = ()

    @property
    def is_built_in(self) -> bool:
        return self.kind == "method"

    @property
    def folder(self) -> Path | None:
        return self.path.parent if self.path else None


def resolve_all(methods: Any) -> list[Solver]:
    """Return the solvers for one method, a list of them, a text with commas, or a mapping from labels to methods."""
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
    """Return the solver for a function, a file, or the name of a built-in method with its options."""
    if callable(method) or isinstance(method, Method):
        return _from_object(method)
    text = str(method).strip()
    if reference := split_reference(method if isinstance(method, os.PathLike) else text):
        return _from_file(reference)
    from gkls2py.methods.registry import find

    name, *pairs = text.split(":")
    found = find(name)
    options = found.check(_options(pairs, found.name))
    label = _label(found.name, options)
    return Solver(label, "method", found.name, tuple(options.items()), code=label)


def _options(pairs: Sequence[str], name: str) -> dict[str, Any]:
    options = parse_options(pairs)
    if options.keys() & {"seed", "bounds"}:
        raise InputError(f"The campaign sets the seed and the bounds of {name}. Leave them out.")
    return options


def _label(name: str, options: Mapping[str, Any]) -> str:
    return ":".join([name, *(f"{key}={value}" for key, value in sorted(options.items()))])


def _from_file(reference: Reference) -> Solver:
    """Return the solver in a file. Its content is read now, so that an edit during the campaign changes no run."""
    file = reference.file
    options = _options(reference.options, file.name)
    stochastic = options.pop("stochastic", None)
    if stochastic not in (None, True, False):
        raise InputError(f"Write stochastic=true or stochastic=false after {file.name}; got {stochastic!r}.")
    name = file.stem if reference.function in ("", "solve") else f"{file.stem}:{reference.function}"
    declared = None if stochastic is None else bool(stochastic)
    solver = Solver(_label(name, options), reference.language, reference.function, stochastic=declared)
    if reference.language == "program":
        require_program(file)
        arguments = tuple(pair for pair in reference.options if not pair.startswith("stochastic="))
        solver = replace(solver, path=file.absolute(), arguments=arguments)  # A link keeps its name, as in a shell.
        own_digest = file_digest(file)
    else:
        content = read_bytes(file, 2**24)
        solver = replace(solver, path=file.resolve(), content=content, options=tuple(options.items()))
        own_digest = code_digest(content, file.suffix)
    return replace(
        solver, code=digest(f"{own_digest} {reference.function or 'solve'} {sorted(options.items())}".encode())
    )


def _from_object(function: Callable[..., Any] | Method) -> Solver:
    """Return the solver for a function or a Method that a script has passed, pickled with its modules' state."""
    from gkls2py.user_code.sending import pack

    inner = getattr(function, "func", function)
    if isinstance(function, Method):
        name = function.name
    else:
        name = getattr(inner, "gkls2py_declaration", {}).get("name", getattr(inner, "__name__", type(inner).__name__))
    packed = pack(function)
    path = tuple(entry for entry in map(os.path.abspath, sys.path) if not is_installed(entry))
    return Solver(
        name, "function", name, content=packed.content, code=packed.code, modules=packed.modules, import_path=path
    )
