"""The `gkls2py` command. Commands import what they need when they run, so that --help is quick."""

import os
import sys
import warnings
from typing import Annotated

import typer

from gkls2py import __version__
from gkls2py.cli import bench, evaluate, gui, info, methods, minimize, octave, plot, report, validate
from gkls2py.cli.output import examples
from gkls2py.errors import InputError, SetupError

__all__ = ["main"]

COMMANDS = {
    "validate": validate,
    "info": info,
    "eval": evaluate,
    "plot": plot,
    "minimize": minimize,
    "methods": methods,
    "gui": gui,
    "bench": bench,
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


def main() -> None:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
            app(prog_name="gkls2py")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (InputError, SetupError, OSError, MemoryError) as error:
        print(f"Error: {error or 'out of memory. Try a smaller problem.'}", file=sys.stderr)
        sys.exit(2)
