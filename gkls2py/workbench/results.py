"""The runs as paths, as a convergence plot, as a table and as CSV."""

from html import escape
from typing import Any

from dash import html

from gkls2py.files.table_formats import csv_text
from gkls2py.plots import COLOURS, above_lowest
from gkls2py.problems.problem import Problem, known_minimum
from gkls2py.workbench.lab import Outcome
from gkls2py.workbench.scene import FONT, RULE, plain

HEADINGS = {
    "Method": "",
    "Status": "",
    "Iter.": "Iterations",
    "F": "Values asked for",
    "G": "Gradients asked for",
    "H": "Hessians asked for",
    "Time": "",
    "Final point": "",
    "Value": "",
    "Distance": "To the nearest minimizer",
    "Gap": "Between the value and the nearest minimum",
    "Global?": "Whether the nearest minimizer is the global one",
}
CSV_HEADER = (
    *("method", "x0", "y0", "tol", "maxiter", "status", "iterations", "F", "G", "H", "seconds", "x", "y", "value"),
    *("distance", "gap", "global"),
)


def paths(outcomes: list[Outcome]) -> list[dict[str, Any]]:
    return [
        {
            "name": outcome.attempt.method,
            "colour": colour,
            "x": plain(outcome.result.path[:, 0]),
            "y": plain(outcome.result.path[:, 1]),
            "z": plain(outcome.values),
            "operations": outcome.result.get("operations"),
        }
        for outcome, colour in zip(outcomes, COLOURS, strict=False)
        if outcome.result
    ]


def convergence(problem: Problem, outcomes: list[Outcome]) -> dict[str, Any]:
    heights, label = above_lowest([outcome.values.tolist() for outcome in outcomes], known_minimum(problem))
    data = [
        {
            "y": plain(height),
            "name": escape(outcome.attempt.method),
            "mode": "lines+markers" if len(height) < 40 else "lines",
            "line": {"color": colour, "width": 2},
            "marker": {"size": 4},
        }
        for outcome, height, colour in zip(outcomes, heights, COLOURS, strict=False)
    ]
    axis = {"gridcolor": RULE, "zeroline": False, "visible": bool(outcomes), "automargin": True}
    hint = {"text": "Click a start on the plot,<br>choose methods and press Run.", "showarrow": False, "opacity": 0.6}
    layout = {
        "font": FONT,
        "margin": {"l": 52, "r": 8, "t": 6, "b": 38},
        "showlegend": False,
        "xaxis": {**axis, "title": {"text": "step"}},
        "yaxis": {**axis, "title": {"text": label}, "type": "log", "exponentformat": "power", "nticks": 7},
        "annotations": [] if outcomes else [{**hint, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}],
    }
    return {"data": data, "layout": layout}


def _cells(outcome: Outcome) -> list[Any]:
    if not (r := outcome.result):
        return [html.Td(outcome.error, colSpan=len(HEADINGS) - 1, className="failure")]
    near = outcome.nearest
    cells = [
        r.nit,
        r.nfev,
        r.njev,
        r.nhev,
        f"{1000 * r.seconds:,.1f} ms",
        f"{r.x[0]:.5g}, {r.x[1]:.5g}",
        f"{r.fun:.5g}",
    ]
    cells += [f"{near[0]:.1e}", f"{near[1]:.1e}", "yes" if near[2] else "no"] if near else ["–"] * 3
    status = html.Td(html.Span(r.status, className="good" if r.success else "doubtful"), title=r.message)
    return [status, *map(html.Td, cells)]


def table(outcomes: list[Outcome]) -> list[Any]:
    rows = []
    for index, (outcome, colour) in enumerate(zip(outcomes, COLOURS, strict=False)):
        a = outcome.attempt
        settings = f"from ({a.x:g}, {a.y:g}), tolerance {a.tol or 'its own'}, at most {a.maxiter} iterations"
        name = html.Td([html.Span(className="swatch", style={"background": colour}), a.method], title=settings)
        remove = html.Button("×", id={"remove": index}, className="remove", title=f"Remove {a.method}")
        rows.append(html.Tr([name, *_cells(outcome), html.Td(remove)]))
    head = [html.Th(text, title=meaning) for text, meaning in HEADINGS.items()]
    return [html.Thead(html.Tr([*head, html.Th()])), html.Tbody(rows)]


def as_csv(outcomes: list[Outcome]) -> str:
    def row(outcome: Outcome) -> list[Any]:
        cells: list[Any] = [*outcome.attempt, f"error: {outcome.error}"]
        if r := outcome.result:
            cells[-1:] = [r.status, r.nit, r.nfev, r.njev, r.nhev, r.seconds, *r.x.tolist(), r.fun]
        cells += outcome.nearest or ()
        return cells + [""] * (len(CSV_HEADER) - len(cells))

    return csv_text([CSV_HEADER, *map(row, outcomes)])
