"""The command `gkls2py info` lists a function's minima."""

import json
import sys
from typing import Annotated

from typer import Option

from gkls2py.cli.function_options import FunctionOptions, with_function_options
from gkls2py.cli.output import print_table, warn_of_unused
from gkls2py.errors import unknown_name

EXAMPLES = (
    "info --class 1 --number 54",
    "info --minima 5 --global-dist 0.8 --global-radius 0.4 --number 38 --format json",
)
FORMATS = ("table", "csv", "json")


@with_function_options
def command(
    function: FunctionOptions,
    form: Annotated[str, Option("--format", help="table, or csv or json at full precision.")] = "table",
) -> None:
    """Show a function's minima: the vertex, the global minimizer, then the local ones."""
    from gkls2py.files.results import text_lines
    from gkls2py.gkls.actions import info_table
    from gkls2py.gkls.parameters import Parameters

    if (form := form.lower()) not in FORMATS:
        raise unknown_name("format", form, FORMATS)
    warn_of_unused("on the minima", {"--outside": function.outside is not None})
    f = function.build("D")
    table = info_table(f)
    header = ["value", "radius", *(f"x{j + 1}" for j in range(f.dim))]
    if form == "json":
        record = {name: getattr(f, name) for name in (*Parameters._fields, "delta")}
        arrays = {name: getattr(f, name).tolist() for name in ("minima", "radii", "minimizers")}
        print(json.dumps({"version": 1, **record, **arrays}))
    elif form == "csv":
        print(",".join(header))
        sys.stdout.writelines(text_lines(table, ","))
    else:
        roles = ["vertex", "global"] + ["local"] * (f.num_minima - 2)
        rows = ([role, *(f"{v:.10f}" for v in row)] for role, row in zip(roles, table.tolist(), strict=True))
        print_table(["minimum", *header], rows)
