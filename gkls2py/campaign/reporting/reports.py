"""This module writes a campaign's tables, figures and page from its stored results."""

import base64
import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path

from gkls2py.campaign.reporting.ioh import export
from gkls2py.campaign.reporting.settings import settings_in_words
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tables import STOPPED_EARLY, all_tables
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.campaign.results import Results
from gkls2py.files import table_formats
from gkls2py.files.latex import latex_table
from gkls2py.support.atomic import remove, write_text

STYLE = """
body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem; color: #22303c; font: 15px/1.45 system-ui, sans-serif; }
table { border-collapse: collapse; border-block: 2px solid; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid; } th, td { padding: 0.2rem 0.7rem; text-align: right; } .text { text-align: left; }
img { width: 35rem; max-width: 100%; vertical-align: top; } p { color: #5b6b79; }
.wide { overflow-x: auto; } td:not(.text) { white-space: nowrap; }
"""
ZONES = "A band is a stochastic method's operational zone: the range over its repeats. Its line is their mean."
TARGETS = "The targets are 51 errors in the value, five to a decade from 100 down to 1e-8."
TABLE_SUFFIXES = ("csv", "md", "tex")
FIGURE_SUFFIXES = ("png", "pdf")


def report(
    folder: str | Path,
    *,
    published: bool = True,
    ioh: str | Path | None = None,
    methods: str | Sequence[str] | None = None,
    rename: Mapping[str, str] | None = None,
    control: str | None = None,
) -> Results:
    """Redraw everything from the results in a campaign's folder, finished or not, into its subfolder `report`.

    Args:
        folder: the one that the campaign wrote to.
        published: whether to quote the published means beside yours.
        ioh: a folder that also gets the runs in the format of IOHprofiler.
        methods: the methods to show, in this order; by default all.
        rename: new names for methods, by their old ones. Methods that get one name and have no class in common become
            one column.
        control: the method that the others are tested against; by default your last solver.
    """
    tally = Tally(Path(folder), methods.split(",") if isinstance(methods, str) else methods, rename)
    tables = all_tables(tally, published, tally.control(control))
    if ioh is not None:
        export(tally, Path(ioh))
    target = tally.folder / "report"
    target.mkdir(exist_ok=True)
    title = escape(f"Campaign {tally.folder.resolve().name}")
    page = [f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title><style>{STYLE}</style>']
    page.append(f"<h1>{title}</h1>")
    page += [_write_table(table, target) for table in tables]
    page.append("<h2>Figures</h2>")
    if any(len(cell.trials) > 1 for cell in tally.cells.values()):
        page.append(f"<p>{ZONES}</p>")
    if not all(cell.convergence.lacks_history for cell in tally.cells.values()):
        page.append(f"<p>{TARGETS} {STOPPED_EARLY}</p>")
    page += _write_figures(tally, target)
    page.append("<h2>Settings</h2>")
    page += [f"<p>{escape(sentence)}</p>" for sentence in settings_in_words(tally)]
    write_text(target / "index.html", "\n".join([*page, "</html>\n"]))
    return Results._of(tally, published)


def _remove(target: Path, stem: str, suffixes: tuple[str, ...]) -> None:
    """Delete the files that an earlier report wrote, and for which this one has nothing."""
    for suffix in suffixes:
        remove(target / f"{stem}.{suffix}")


def _write_table(table: Table, target: Path) -> str:
    """Write a table in every format, and return its part of the page."""
    if not table.rows:
        _remove(target, table.name, TABLE_SUFFIXES)
        return ""
    content = (table.header, table.rows, table.left, table.bold)
    markdown = [table_formats.markdown(*content), *(f"{paragraph}\n" for paragraph in table.paragraphs)]
    write_text(target / f"{table.name}.csv", table_formats.csv_text(table.data))
    write_text(target / f"{table.name}.md", "\n".join(markdown))
    write_text(target / f"{table.name}.tex", f"% {table.title}. {table.note}\n{latex_table(*content, table.remarks)}")
    return table.as_html()


def _write_figures(tally: Tally, target: Path) -> Iterator[str]:
    """Write the figures, and give their parts of the page."""
    from gkls2py.campaign.reporting.figures import all_figures
    from gkls2py.plots import save_figure

    for name, figure in all_figures(tally):
        stem = re.sub(r"\W+", "-", name)
        if figure is None:
            _remove(target, stem, FIGURE_SUFFIXES)
            continue
        for suffix in FIGURE_SUFFIXES:
            save_figure(figure, target / f"{stem}.{suffix}", dpi=200)
        picture = base64.b64encode((target / f"{stem}.png").read_bytes()).decode()
        yield f'<img alt="{escape(name)}" src="data:image/png;base64,{picture}">'
