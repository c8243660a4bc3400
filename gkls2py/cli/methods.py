"""The command `gkls2py methods` lists and describes the optimizers."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument

from gkls2py.cli.output import print_table
from gkls2py.files.table_formats import wrapped

if TYPE_CHECKING:
    from gkls2py.methods.contract import Method

EXAMPLES = ("methods", "methods bfgs")


def command(name: Annotated[str | None, Argument(help="A method to describe, with its options.")] = None) -> None:
    """List the optimizers, or describe one."""
    from gkls2py.methods.registry import FAMILIES, find

    if name:
        _describe(find(name))
        return
    for family, methods in FAMILIES.items():
        rows = [
            (m.name, f"{m.uses}, box" if m.is_global else m.uses, "n^2" if m.matrices else "n", m.summary)
            for m in methods
        ]
        print_table((family, "uses", "memory", ""), rows, range(4))
        print()
    print("For a method's options and its source: gkls2py methods NAME")


def _describe(method: "Method") -> None:
    print(wrapped(f"{method.name}: {method.summary}"))
    print(wrapped(method.in_words()), end="\n\n")
    for option in method.all_options():
        print(wrapped(f"{option.name} = {'unset' if option.default is None else option.default}  ({option.values})"))
        print(wrapped(option.meaning, "    "))
