"""The command `gkls2py import` adds another program's counts to a campaign."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gkls2py.cli.report import Control, NoPublished, show

EXAMPLES = ("import counts.csv --out run", "import counts.csv --out short --budget 50000")


def command(
    file: Annotated[str, Argument(help="A table of method, class, function and trials; repeat and status may follow.")],
    out: Annotated[Path, Option("--out", "-o", help="A new folder, or that of a campaign.")],
    budget: Annotated[int | None, Option(help="The most trials of one run.  [default: 1000000]")] = None,
    kind: Annotated[str | None, Option(help="The kind that the counts were made on.  [default: D]")] = None,
    rule: Annotated[str | None, Option(help="When a function counted as solved, as for bench.  [default: box]")] = None,
    count: Annotated[str | None, Option(help="What one trial was, as for bench.  [default: evaluations]")] = None,
    replace: Annotated[bool, Option("--replace", help="Replace the stored results of the file's methods.")] = False,
    until_stop: Annotated[
        bool,
        Option("--until-stop", help="The runs went on until their own stop, and a column status says how they ended."),
    ] = False,
    no_published: NoPublished = False,
    control: Control = None,
) -> None:
    """Add trial counts from any program to a campaign, so that they get every table and figure.

    A setting that you do not give is that of the file's own column, or else the campaign's, or else the default.
    """
    from gkls2py.campaign import report
    from gkls2py.campaign.importing import import_counts

    settings = {"budget": budget, "kind": kind, "rule": rule, "count": count, "until_stop": until_stop or None}
    import_counts(file, out, settings, replace, control)
    show(report(out, published=not no_published))
