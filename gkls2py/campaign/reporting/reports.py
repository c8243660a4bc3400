"""Write a campaign's tables, figures and page from its stored results."""

import base64
import re
from collections.abc import Iterator
from html import escape
from pathlib import Path

from gkls2py.campaign.reporting.settings import settings_in_words
from gkls2py.campaign.reporting.table import Table
from gkls2py.campaign.reporting.tables import all_tables
from gkls2py.campaign.results import Results
from gkls2py.campaign.tally import Tally
from gkls2py.files import table_formats
from gkls2py.files.atomic import write_text

STYLE = """
body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem; color: #22303c; font: 15px/1.45 system-ui, sans-serif; }
table { border-collapse: collapse; border-block: 2px solid; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid; } th, td { padding: 0.2rem 0.7rem; text-align: right; } .text { text-align: left; }
img { width: 35rem; max-width: 100%; vertical-align: top; } p { color: #5b6b79; } pre { white-space: pre-wrap; }
"""
ZONES = "A band is a stochastic method's operational zone: the range over its repeats. Its line is their mean."


def report(folder: str | Path, *, published: bool = True) -> Results:
    """Redraw everything from the results in a campaign's folder, finished or not, into its subfolder `report`.

    `published` is whether to quote the published means beside yours.
    """
    tally = Tally(Path(folder))
    target = tally.folder / "report"
    target.mkdir(exist_ok=True)
    title = escape(f"Campaign {tally.folder.resolve().name}")
    page = [f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title><style>{STYLE}</style>']
    page.append(f"<h1>{title}</h1>")
    page += [_write_table(table, target) for table in all_tables(tally, published)]
    has_zones = any(len(cell.trials) > 1 for cell in tally.cells.values())
    page.append(f"<h2>Figures</h2><p>{ZONES if has_zones else ''}</p>")
    page += _write_figures(tally, target)
    page.append("<h2>Settings</h2>")
    page += [f"<p>{escape(sentence)}</p>" for sentence in settings_in_words(tally)]
    write_text(target / "index.html", "\n".join([*page, "</html>\n"]))
    return Results(folder, published)


def _write_table(table: Table, target: Path) -> str:
    """Gives its part of the page."""
    content = table.header, table.rows, table.left
    write_text(target / f"{table.name}.csv", table_formats.csv_text(table.data))
    write_text(target / f"{table.name}.md", f"{table_formats.markdown(*content)}\n{table.note}\n")
    write_text(target / f"{table.name}.tex", f"% {table.title}. {table.note}\n{table_formats.latex(*content)}")
    return f"<h2>{table.title}</h2>{table_formats.html(*content)}<p>{escape(table.note)}</p>"


def _write_figures(tally: Tally, target: Path) -> Iterator[str]:
    """Gives their parts of the page."""
    from gkls2py.campaign.reporting.figures import all_figures
    from gkls2py.plots import save_figure

    for name, figure in all_figures(tally):
        stem = re.sub(r"\W+", "-", name)
        for suffix in ("png", "pdf"):
            save_figure(figure, target / f"{stem}.{suffix}", dpi=200)
        picture = base64.b64encode((target / f"{stem}.png").read_bytes()).decode()
        yield f'<img alt="{escape(name)}" src="data:image/png;base64,{picture}">'
