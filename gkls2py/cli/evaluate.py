"""The command `gkls2py eval` evaluates a function at the points of a file."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gkls2py.cli.function_options import FunctionOptions, with_function_options
from gkls2py.cli.output import warn_of_unused
from gkls2py.errors import InputError, unknown_name, whole_number

EXAMPLES = (
    "eval points.csv --class 1 --number 54",
    "eval points.mat --dim 3 --action D2_deriv2 --d1 1 --d2 3 -o result.mat",
    "eval --action D_gradient < points.txt",
)
ACTION_HELP = (
    "A name or its number, 0 to 9: info, ND_func, D_func, D2_func, D_deriv, D2_deriv1, D2_deriv2, D_gradient, "
    "D2_gradient, D2_hessian."
)


@with_function_options
def command(
    function: FunctionOptions,
    points: Annotated[
        str, Argument(help="A text table, .xlsx, .npy, .npz, or a MATLAB or Octave file; - is standard input.")
    ] = "-",
    action: Annotated[str, Option("--action", "-a", help=ACTION_HELP)] = "D_func",
    d1: Annotated[int | None, Option(help="First derivative index, from 1.")] = None,
    d2: Annotated[int | None, Option(help="Second derivative index, from 1.")] = None,
    output: Annotated[
        Path | None, Option("--output", "--out", "-o", help=".csv, .tsv, .txt, .dat, .npy or .mat; else it prints.")
    ] = None,
    variable: Annotated[str | None, Option(help="The variable, field (st.P) or sheet that holds the points.")] = None,
    columns: Annotated[
        str | None, Option(help="The coordinates' columns, by name or from 1, such as x,y or 2,3.")
    ] = None,
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether a table's first row is a header.", show_default=False)
    ] = None,
    transpose: Annotated[bool, Option("--transpose", help="Each column is a point.")] = False,
) -> None:
    """Evaluate a function at points, one a row. The result has one row for each point."""
    from gkls2py.files.columns import Selection
    from gkls2py.files.points import read_points
    from gkls2py.files.results import RESULT_SUFFIXES, text_lines, write_result
    from gkls2py.gkls.actions import ACTIONS, info_table, perform
    from gkls2py.support.atomic import check_destination

    known = {key: act for number, act in enumerate(ACTIONS) for key in (act.name.lower(), str(number))}
    if (act := known.get(action.lower())) is None:
        raise unknown_name("action", action, (act.name for act in ACTIONS))
    if (d1 is not None, d2 is not None) != (act.num_indices >= 1, act.num_indices == 2):
        raise InputError(f"{act.name} takes {('no --d1 or --d2', '--d1 alone', '--d1 and --d2')[act.num_indices]}.")
    if output:
        check_destination(output, RESULT_SUFFIXES)
    f = function.build(act.kind)
    indices = [whole_number(flag, d, 1, f.dim) - 1 for flag, d in (("--d1", d1), ("--d2", d2)) if d is not None]

    if act.quantity == "info":
        given = {"A file of points": points != "-", "--outside": function.outside is not None}
        given |= {"--variable": variable is not None, "--columns": columns is not None}
        warn_of_unused("on the action info", given | {"--header": header is not None, "--transpose": transpose})
        result = info_table(f)
    elif points == "-" and sys.stdin.isatty():
        raise InputError("No points were given. Name a file, or pipe them in.")
    else:
        rows = read_points(points, f.dim, Selection(variable, columns, header, transpose))
        result = perform(act, f, rows, indices)
        result = result[:, None] if result.ndim == 1 else result
    if output:
        write_result(output, result)
    else:
        sys.stdout.writelines(text_lines(result, ","))
