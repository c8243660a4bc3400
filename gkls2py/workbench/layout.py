"""The page's controls and panels."""

from typing import Any

from dash import dcc, html

from gkls2py import problems
from gkls2py.gkls.parameters import KINDS
from gkls2py.methods.registry import METHODS
from gkls2py.workbench.lab import Lab
from gkls2py.workbench.scene import QUANTITIES, STYLES
from gkls2py.workbench.state import DISTANCES, SHARES

TITLES = {"gkls": "GKLS function", "formula": "Your own formula", "test1": "test1", "dixon_price": "Dixon-Price"}
GRAPH = {"displaylogo": False, "responsive": True, "modeBarButtonsToRemove": ["select2d", "lasso2d"], "showTips": False}


def quantity_options(most_derivatives: int = 2) -> list[dict[str, Any]]:
    return [
        {"label": html.Span([html.I("f"), html.Sub(name[1:])]), "value": name, "disabled": len(axes) > most_derivatives}
        for name, axes in QUANTITIES.items()
    ]


def _field(name: str, label: Any, control: Any) -> Any:
    message = html.Div(id=f"{name}-error", className="error", role="alert")
    return html.Div([html.Label(label, htmlFor=name), control, message], className="field")


def _text(name: str, label: str, value: str = "", live: bool = True, **options: Any) -> Any:
    return _field(
        name, label, dcc.Input(id=name, type="text", value=value, debounce=live, autoComplete="off", **options)
    )


def _slider(name: str, label: str, limits: tuple[float, float]) -> Any:
    slider = dcc.Slider(*limits, 0.01, id=name, value=limits[1], marks=None, allow_direct_input=False)
    return _field(name, [label, html.B(id=f"{name}-value")], slider)


def _row(*children: Any, **options: Any) -> Any:
    return html.Div(list(children), className="row", **options)


def _segments(name: str, options: Any, value: str) -> Any:
    return dcc.RadioItems(options, value, id=name, className="segments", inline=True)


def _controls(lab: Lab) -> Any:
    plugins = lab.plugins.scan()
    names = ["gkls", "formula", *(name for name in problems.names()[1:] if name != "rosenbrock")]
    subjects = {name: TITLES.get(name, name.replace("_", " ").capitalize()) for name in names}
    subjects |= {name: name for name, plugin in plugins.items() if plugin.problem}
    methods = [{"label": name, "value": name} for name, plugin in plugins.items() if plugin.method]
    methods += [{"label": name, "value": name, "title": method.summary} for name, method in METHODS.items()]
    gkls = [
        _row(_text("minima", "Minima"), _text("number", "Number")),
        _field("kind", "Kind", _segments("kind", list(KINDS), "D2")),
        _slider("distance", "Global minimizer's distance", DISTANCES),
        _slider("share", "Global basin's radius", SHARES),
    ]
    limits = [_row(_text(f"{axis}_from", f"{axis} from"), _text(f"{axis}_to", "to")) for axis in "xy"]
    return html.Aside(
        [
            html.H1(["gkls2py ", html.Span("workbench")]),
            html.Div(id="notice", className="error", role="alert"),
            html.H2("Problem"),
            _field("problem", "", dcc.Dropdown(subjects, "gkls", id="problem", clearable=False, maxHeight=460)),
            html.Div(gkls, id="gkls-fields"),
            html.Div(_text("formula", "f(x, y) =", spellCheck=False), id="formula-fields", hidden=True),
            html.Div(limits, id="limit-fields", hidden=True),
            html.H2("Solve"),
            _field(
                "methods", "", dcc.Dropdown(methods, ["bfgs", "nelder-mead"], id="methods", multi=True, maxHeight=340)
            ),
            _row(_text("x", "Start x", "0", live=False), _text("y", "Start y", "0", live=False)),
            _row(
                _text("tol", "Tolerance", "1e-6", live=False, placeholder="its own"),
                _text("maxiter", "Iteration limit", "200", live=False),
            ),
            html.Button("Run", id="run", className="primary"),
            html.Ul([html.Li(plugin.error) for plugin in plugins.values() if plugin.error], id="plugin-errors"),
        ]
    )


def _view() -> Any:
    toolbar = [
        _segments("quantity", quantity_options(), "f"),
        _segments("style", STYLES, "contour"),
        dcc.Checklist({"on": "Minimizers"}, ["on"], id="marks", inline=True),
    ]
    stepper = [html.Label("Step"), dcc.Slider(0, 1, 1, id="step", value=1, marks=None, updatemode="drag")]
    return html.Section(
        [
            html.Div(toolbar, className="toolbar"),
            html.Div(id="view-error", className="error", role="alert"),
            html.Div(dcc.Graph(id="plot", config=GRAPH, responsive=True), className="graph"),
            html.Div(stepper, className="stepper"),
            html.Div(id="step-note"),
        ],
        id="view",
    )


def _snippet(name: str) -> Any:
    copy = dcc.Clipboard(target_id=name.lower(), title=f"Copy the {name} lines")
    return html.Div([html.H3([name, copy]), html.Pre(id=name.lower())])


def page(lab: Lab) -> Any:
    plot = dcc.Graph(id="convergence", config={**GRAPH, "displayModeBar": False}, responsive=True)
    actions = [html.H2("Runs"), html.Button("Export CSV", id="export"), html.Button("Remove all", id="clear")]
    return html.Main(
        [
            _controls(lab),
            _view(),
            html.Section([html.H2("Convergence"), html.Div(plot, className="graph")], id="progress"),
            html.Section([html.H2("Take it away"), _snippet("Octave"), _snippet("Python")], id="code"),
            html.Section([html.Header(actions), html.Div(html.Table(id="table"), className="scroll")], id="runs"),
            dcc.Location(id="address", refresh=False),
            dcc.Download(id="download"),
            *(dcc.Store(id=name) for name in ("state", "subject", "scene", "paths")),
        ]
    )
