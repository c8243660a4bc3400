"""The list of the commands. Each imports what it needs when it runs, so that --help is quick."""

from typing import Annotated

import typer

from gkls2py import __version__
from gkls2py.cli import (
    bench,
    compare,
    evaluate,
    gui,
    import_counts,
    info,
    methods,
    minimize,
    octave,
    plot,
    report,
    validate,
)
from gkls2py.cli import examples as copy_examples
from gkls2py.cli.output import examples

COMMANDS = {
    "validate": validate,
    "compare": compare,
    "examples": copy_examples,
    "info": info,
    "eval": evaluate,
    "plot": plot,
    "minimize": minimize,
    "methods": methods,
    "gui": gui,
    "bench": bench,
    "import": import_counts,
    "report": report,
}

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog=examples("validate", "info --class 1 --number 54", "plot --class 2 -o function.png"),
)
for name, module in COMMANDS.items():
    app.command(name, epilog=examples(*module.EXAMPLES))(module.command)
app.add_typer(octave.group, name="octave")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"gkls2py {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """The GKLS test functions for global optimization, and optimizers to run on them."""
