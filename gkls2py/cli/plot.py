"""The command `gkls2py plot` draws a function."""

from pathlib import Path
from typing import Annotated

from typer import Option

from gkls2py.cli.function_options import FunctionOptions, with_function_options
from gkls2py.cli.output import warn_of_unused
from gkls2py.errors import InputError, unknown_name, whole_number

EXAMPLES = (
    "plot --class 1 --number 54 -o surface.png",
    "plot --derivative 1,2 -o mixed.png",
    "plot --class 3 --style contour --axes 1 3 -o slice.pdf",
)
STYLES = ("surface", "contour")


@with_function_options
def command(
    function: FunctionOptions,
    output: Annotated[Path, Option("--output", "--out", "-o", help=".png, .svg or .pdf.")] = Path("gkls.png"),
    style: Annotated[str, Option(help="surface or contour.")] = "surface",
    kind: Annotated[str | None, Option(help="ND, D or D2.  [default: D, or D2 for a second derivative]")] = None,
    derivative: Annotated[
        str, Option(help="Draw the derivative by these variables, from 1: 1 or 2 for a first, 1,1 or 1,2 for a second.")
    ] = "",
    axes: Annotated[tuple[int, int], Option(help="The two variables to show, from 1.")] = (1, 2),
    resolution: Annotated[int, Option(help="Points along each axis, 10 to 2000.")] = 300,
) -> None:
    """Draw a function or a derivative, with the minimizers; above two dimensions, a slice through the global one."""
    from gkls2py.plots import PICTURE_SUFFIXES, function_figure, save_figure
    from gkls2py.support.atomic import check_destination

    if style not in STYLES:
        raise unknown_name("style", style, STYLES)
    check_destination(output, PICTURE_SUFFIXES)
    whole_number("--resolution", resolution, 10, 2000)
    warn_of_unused("on a picture, which shows the box alone", {"--outside": function.outside is not None})
    by = derivative.replace(",", " ").split()
    if len(by) > 2 or not all(variable.isdecimal() for variable in by):
        raise InputError(
            f"--derivative takes the numbers of one or two variables, such as 1 or 1,2; got {derivative!r}."
        )
    f = function.build(kind or ("D2" if len(by) == 2 else "D"))
    variables = tuple(whole_number("Each of --derivative", int(variable), 1, f.dim) - 1 for variable in by)
    j, k = (whole_number("Each of --axes", axis, 1, f.dim) - 1 for axis in axes)
    if j == k:
        raise InputError("--axes needs two different variables, such as --axes 1 2.")
    save_figure(function_figure(f, style == "surface", (j, k), resolution, variables), output)
    print(f"Wrote {output}")
