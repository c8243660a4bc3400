"""gkls2py report"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

if TYPE_CHECKING:
    from gkls2py.campaign import Results

EXAMPLES = ("report run", "report run --no-published --ioh exported")

NoPublished = Annotated[bool, Option("--no-published", help="Leave the published means out of the reports.")]


def command(
    folder: Annotated[Path, Argument(help="The folder that bench wrote to.")],
    no_published: NoPublished = False,
    ioh: Annotated[Path | None, Option(help="Also write the runs to this folder in IOHprofiler's format.")] = None,
) -> None:
    """Redraw a campaign's tables, figures and page from its stored results."""
    from gkls2py.campaign import report

    show(report(folder, published=not no_published, ioh=ioh))
    if ioh:
        print(f"The runs for IOHanalyzer and iohinspector: {ioh}")


def show(results: "Results") -> None:
    print(f"{results}\n\nAll tables and figures: {results.folder / 'report' / 'index.html'}")
