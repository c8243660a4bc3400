"""The commands under `gkls2py octave` find, package and compile the .m files."""

from pathlib import Path
from typing import Annotated

import typer

from gkls2py.cli.output import examples
from gkls2py.errors import InputError

group = typer.Typer(
    help="The .m files for Octave and MATLAB.",
    no_args_is_help=True,
    rich_markup_mode=None,
    epilog=examples("octave path", "octave package", "octave compile"),
)


@group.command(epilog=examples("octave path"))
def path() -> None:
    """Print the folder to give to addpath."""
    from gkls2py.octave.distribution import folder

    print(folder())


@group.command(epilog=examples("octave package", "octave package -o dist"))
def package(
    output: Annotated[Path, typer.Option("--output", "--out", "-o", help="A folder, or a name in .tar.gz.")] = Path(),
) -> None:
    """Build a tarball for Octave's pkg install; after that, pkg load gkls2py. Prints its name."""
    from gkls2py.octave.distribution import PACKAGE_NAME, write_package

    if output.is_dir():
        output /= PACKAGE_NAME
    elif not output.name.endswith(".tar.gz"):
        raise InputError(f"There is no folder {output}. Create it, or give a file name that ends with .tar.gz.")
    write_package(output)
    print(output)


@group.command("compile", epilog=examples("octave compile", "octave compile --remove"))
def compile_accelerator(
    remove: Annotated[bool, typer.Option("--remove", help="Remove it, and go back to the plain .m code.")] = False,
) -> None:
    """Build the optional C accelerator for Octave, in the folder of the .m files."""
    from gkls2py.octave import distribution

    print(distribution.compile_accelerator(remove))
