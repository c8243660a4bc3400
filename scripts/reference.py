"""Write docs/reference from the code. `make docs` runs it, and a test checks that the pages are current."""

import inspect
import re
from collections.abc import Iterator
from dataclasses import is_dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import typer

from gkls2py import declare
from gkls2py.cli.app import app
from gkls2py.files.table_formats import markdown
from gkls2py.gkls.parameters import STANDARD_CLASSES
from gkls2py.methods.contract import MethodFacts
from gkls2py.methods.options import LIMITS, SEED, Option
from gkls2py.methods.registry import FAMILIES
from gkls2py.methods.status import Status
from gkls2py.problems.catalogue import DEFINITIONS

ROOT = Path(__file__).parent.parent
PUBLIC_MODULES = (
    *("gkls2py", "gkls2py.problems", "gkls2py.campaign", "gkls2py.jit", "gkls2py.octave"),
    *("matlab_compat", "matlab_compat.gklsgui", "matlab_compat.optim"),
)
M_FOLDERS = {
    "GKLS functions": "[Gg]kls*.m",
    "Problems for GklsGUI's algorithms": "@*/*.m",
    "Their helpers": "[al]*.m",
    "GklsGUI's algorithms, in `multidimAlg`": "multidimAlg/*.m",
    "The program optim, in `optim`": "optim/**/*.m",
}
SECTION = re.compile(r"^(Args|Attributes|Returns):\n((?: {4}.*\n?)+)", re.MULTILINE)


def _block(text: str) -> str:
    return f"```text\n{text.strip(chr(10))}\n```"


def _table(header: list[str], rows: Any) -> str:
    return markdown(header, rows, left=len(header)).strip()


def _prose(text: str) -> str:
    """Return text in which the signs that Markdown would act on stay text, except within code spans."""
    parts = text.split("`")
    parts[::2] = [re.sub(r"([*\[\]])", r"\\\1", part).replace("<", "&lt;") for part in parts[::2]]
    return "`".join(parts)


def _paragraph(text: str) -> str:
    if section := SECTION.match(text):
        heading, body = section.groups()
        if heading == "Returns":
            return f"Returns: {_prose(' '.join(body.split()))}"
        entries = (" ".join(entry.split()).partition(": ") for entry in re.split(r"\n {4}(?! )", body))
        items = [f"- `{name}`: {_prose(meaning)}" for name, _, meaning in entries]
        return "\n".join([f"{'Arguments' if heading == 'Args' else heading}:", "", *items])
    return _block(text) if text.startswith((">>>", "    ")) else _prose(text)


def _docstring(thing: Any) -> str:
    if not thing.__doc__:
        raise SystemExit(f"{thing!r} is public and has no docstring.")
    return "\n\n".join(map(_paragraph, inspect.cleandoc(thing.__doc__).split("\n\n")))


def _signature(name: str, function: Any) -> str:
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    return f"{name}{inspect.Signature([p.replace(annotation=p.empty) for p in parameters])}"


def _members(name: str, kind: type) -> Iterator[str]:
    for member, value in vars(kind).items():
        if member.startswith("_") and member != "__call__":
            continue
        if isinstance(value, property) and value.__doc__:
            yield f"**`{name}.{member}`** {_docstring(value)}"
        elif isinstance(value, classmethod) or (inspect.isfunction(value) and value.__doc__):
            function = getattr(kind, member)
            yield f"**`{_signature(f'{name}.{member}', function)}`** {_docstring(function)}"


def python_page() -> Iterator[str]:
    yield "# Python names"
    for module in map(import_module, PUBLIC_MODULES):
        yield f"## {module.__name__}"
        yield _docstring(module)
        for name in module.__all__:
            if isinstance(thing := getattr(module, name), ModuleType):
                continue
            thing = getattr(thing, "py_func", thing)
            yield f"### {name}"
            if not (isinstance(thing, type) and issubclass(thing, BaseException)):
                yield f"`{_signature(name, thing)}`"
            yield _docstring(thing)
            if thing is declare:
                yield _docstring(MethodFacts)
            if isinstance(thing, type) and not is_dataclass(thing):  # A dataclass has only its fields public.
                yield from _members(name, thing)


def _parameter_row(parameter: Any) -> list[str]:
    is_option = parameter.param_type_name == "option"
    name = ", ".join(parameter.opts) if is_option else parameter.name.upper()
    meaning, _, stated = (parameter.help or "").partition("[default: ")
    is_unset = parameter.default is False or parameter.default in (None, "")
    default = "required" if parameter.required else "" if is_unset else str(parameter.default)
    return [name, stated.rstrip("]") or default, meaning.strip()]


def _command(name: str, command: Any) -> Iterator[str]:
    if hasattr(command, "commands"):
        for word, inner in command.commands.items():
            yield from _command(f"{name} {word}", inner)
        return
    yield f"## {name}"
    yield _prose(command.help)
    if command.params:
        yield _table(["argument", "default", "meaning"], map(_parameter_row, command.params))
    yield _block("\n".join(line.strip() for line in command.epilog.splitlines()[2:]))


def commands_page() -> Iterator[str]:
    yield "# Commands"
    yield "`gkls2py COMMAND --help` prints the same. Bad input ends with one message and the exit status 2."
    yield from _command("gkls2py", typer.main.get_command(app))


def octave_page() -> Iterator[str]:
    yield "# Octave and MATLAB functions"
    yield "`help NAME` prints the same."
    for heading, pattern in M_FOLDERS.items():
        yield f"## {heading}"
        for file in sorted((ROOT / "octave").glob(pattern), key=lambda file: (file.stem, file.parent.name)):
            if found := re.search(rf"^%{file.stem.upper()} (.*\n(?:%.*\n)*)", file.read_text("utf-8"), re.MULTILINE):
                summary, _, rest = found[1].partition("\n")
                yield f"### {file.stem}"
                yield _prose(summary)
                if rest.strip("%\n"):
                    yield _block(re.sub(r"(?m)^% {0,3}", "", rest))


def _options_table(options: Any) -> str:
    def row(option: Option) -> list[str]:
        return [option.name, "unset" if option.default is None else str(option.default), option.values, option.meaning]

    return _table(["option", "default", "values", "meaning"], map(row, options))


def methods_page() -> Iterator[str]:
    yield "# Methods"
    yield "Every method takes these options. The defaults of `tol` and `maxiter` are each method's own."
    yield _options_table([*LIMITS, SEED])
    for family, methods in FAMILIES.items():
        yield f"## {family}"
        for method in methods:
            yield f"### {method.name}"
            aliases = f" Other names for it: {', '.join(method.aliases)}." if method.aliases else ""
            yield _prose(f"{method.summary} {method.in_words()}{aliases}")
            yield f"By default `tol` is {method.tol:g} and `maxiter` is {method.maxiter:g}."
            if method.options:
                yield _options_table(method.options)
    yield "## How a run ends"
    yield "A run is a success if its code is 0. Inside SciPy, `status` is that code."
    yield _table(["status", "code", "meaning"], ([s.value, str(s.code), s.message.replace("`", "")] for s in Status))


def problems_page() -> Iterator[str]:
    yield "# Problems"
    yield "## Built-in problems"
    yield "`problems.get(name, n)` makes one. In these formulas the variables count from 1."
    rows = ([d.name, "any" if d.is_scalable or d.is_generated else "2", d.formula] for d in DEFINITIONS.values())
    yield _table(["name", "variables", "formula"], rows)
    yield "## The standard classes"
    yield "They have kind D, 10 minima, the global value −1 and the box from −1 to 1. Δ is the accuracy of a hit."
    rows = ([str(number), *(f"{value:g}" for value in fields)] for number, fields in STANDARD_CLASSES.items())
    yield _table(["class", "dim", "global_dist", "global_radius", "Δ"], rows)


def pages() -> dict[Path, str]:
    makers = python_page, commands_page, octave_page, methods_page, problems_page
    notice = "<!-- Written by `make docs`. Change the code, not this page. -->"
    return {
        ROOT / "docs" / "reference" / f"{make.__name__.removesuffix('_page')}.md": "\n\n".join([notice, *make()]) + "\n"
        for make in makers
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
