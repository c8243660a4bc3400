"""This module shows the runs as a list, and as CSV."""

from typing import Any

from dash import html

from gkls2py.files.table_formats import csv_text
from gkls2py.methods.status import FAILURES
from gkls2py.plots import COLOURS
from gkls2py.workbench.backend import FinishedRun, ListedRun
from gkls2py.workbench.ending import Ending

CSV_HEADER = (
    *("method", "x0", "y0", "tol", "maxiter", "status", "iterations", "F", "G", "H", "seconds", "x", "y", "value"),
    *("distance", "gap", "global", "ending", "options"),
)


def labels(outcomes: list[ListedRun]) -> list[str]:
    """Return the names of the runs. A method that ran more than once has its runs numbered."""
    names = [outcome.request.method for outcome in outcomes]
    return [name if names.count(name) == 1 else f"{name} #{names[: i + 1].count(name)}" for i, name in enumerate(names)]


def _options(outcome: ListedRun) -> str:
    return ", ".join(f"{name}={text}" for name, text in outcome.request.options)


def _settings(outcome: ListedRun) -> str:
    a = outcome.request
    box = outcome.run.keywords.get("bounds") if outcome.run else None
    place = "in " + " × ".join(f"[{low:g}, {high:g}]" for low, high in box) if box else f"from ({a.x:g}, {a.y:g})"
    tol = "own tol" if a.tol is None else f"tol {a.tol:g}"
    return ", ".join(filter(None, [place, tol, f"limit {a.maxiter}", _options(outcome)]))


def _went_well(run: FinishedRun) -> bool:
    """Say whether a run ended well. A limit is the normal end of a global method, and of some legacy ones."""
    ended_normally = run.result.status not in FAILURES or run.method.is_global or run.method.is_legacy
    return run.ending.is_minimum and ended_normally


def _findings(run: FinishedRun) -> list[Any]:
    """Return the lines that say what a run found, and what that cost."""
    r = run.result
    counts = f"{r.nit} steps, F {r.nfev}, G {r.njev}, H {r.nhev}"
    details = [
        html.Span(r.status, className="status", title=r.message),
        html.Span(counts, className="counts", title="F, G and H count values, gradients and Hessians"),
        html.Span(f"{1000 * r.seconds:,.1f} ms"),
    ]
    if run.nearest:
        meaning = f"To the nearest known minimizer. The values differ by {run.nearest[1]:.1e}."
        details.append(html.Span(f"distance {run.nearest[0]:.1e}", title=meaning))
    answer = [
        html.Span(f"f = {r.fun:.6g} at ({r.x[0]:.5g}, {r.x[1]:.5g})", className="answer"),
        html.Span(run.ending, className=f"ending {'good' if _went_well(run) else 'doubtful'}"),
    ]
    return [html.Div(answer, className="found"), html.Div(details, className="details")]


def run_list(outcomes: list[ListedRun]) -> list[Any]:
    """Return an item for each run, with its findings, its error, or the button that allows it."""
    items = []
    for index, (outcome, label, colour) in enumerate(zip(outcomes, labels(outcomes), COLOURS, strict=False)):
        head = [
            html.Div([html.B(label), " ", html.Span(_settings(outcome), className="settings")]),
            html.Button("×", id={"remove": index}, className="remove", title=f"Remove {label}"),
        ]
        if outcome.run:
            body = _findings(outcome.run)
        elif outcome.error:
            body = [html.Div(outcome.error, className="failure")]
        else:
            question = html.Span("This plugin's run came in an address. Check its options.")
            body = [html.Div([question, html.Button("Run it", id={"allow": index})], className="waiting")]
        items.append(html.Li([html.Div(head, className="head"), *body], style={"borderLeftColor": colour}))
    return items


def _csv_row(outcome: ListedRun) -> list[Any]:
    a = outcome.request
    cells: dict[str, Any] = {"method": a.method, "x0": a.x, "y0": a.y, "tol": a.tol, "maxiter": a.maxiter}
    cells.update(status=f"error: {outcome.error}" if outcome.error else "not run", options=_options(outcome))
    if run := outcome.run:
        r = run.result
        cells.update(status=r.status, iterations=r.nit, F=r.nfev, G=r.njev, H=r.nhev, seconds=r.seconds)
        cells.update(x=r.x.item(0), y=r.x.item(1), value=r.fun, ending=run.ending.value)
        if run.nearest:
            cells.update({"distance": run.nearest[0], "gap": run.nearest[1], "global": run.ending == Ending.GLOBAL})
    return [cells.get(name) for name in CSV_HEADER]


def as_csv(outcomes: list[ListedRun]) -> str:
    return csv_text([CSV_HEADER, *map(_csv_row, outcomes)])
