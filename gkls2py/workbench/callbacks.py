"""How the page reacts. The stores `state` and `subject` hold addresses, which are checked again on every request."""

from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, ctx, no_update
from dash import State as Current

from gkls2py.errors import InputError, SetupError
from gkls2py.gkls.parameters import KINDS
from gkls2py.workbench import results, scene, snippets
from gkls2py.workbench.lab import Lab
from gkls2py.workbench.layout import quantity_options
from gkls2py.workbench.plugins import time_limit
from gkls2py.workbench.state import (
    FieldError,
    State,
    Subject,
    fields_of,
    from_address,
    read_attempt,
    read_subject,
    shown,
    to_address,
    with_attempts,
)

SOLVE_FIELDS = ("methods", "x", "y", "tol", "maxiter")
FIELDS = (*Subject._fields, *SOLVE_FIELDS)
GROUPS = {"gkls-fields": "minima", "formula-fields": "formula", "limit-fields": "x_from"}


def _restore(lab: Lab, search: str) -> tuple[State, dict[str, Any], str]:
    """The state in an address, the fields that show it, and what is wrong with it."""
    try:
        state, notice = from_address(search), ""
        lab.problem(state.subject)
    except FieldError as error:
        state, notice = State(), f"This address cannot be opened ({error.field}). {error}"
    fields = {**lab.usual_fields(state.subject.problem), **state.subject._asdict()}
    if state.attempts:
        fields.update(state.attempts[-1]._asdict(), methods=list(dict.fromkeys(a.method for a in state.attempts)))
    return state, fields, notice


def _act(lab: Lab, state: State, given: dict[str, Any], pressed: list[Any]) -> State:
    if "clear" in pressed:
        return State(state.subject)
    if removed := [button["remove"] for button in pressed if isinstance(button, dict)]:
        return State(state.subject, tuple(a for i, a in enumerate(state.attempts) if i not in removed))
    if (subject := read_subject(given)) != state.subject:
        lab.problem(subject)
        state = State(subject)
    if "run" in pressed:
        if not given["methods"]:
            raise FieldError("methods", "Choose at least one method.")
        state = with_attempts(state, [read_attempt(str(method), given) for method in given["methods"]])
    return state


def register(app: Dash, lab: Lab) -> None:
    @app.callback(
        output={
            "address": Output("address", "search"),
            "stores": [Output("state", "data"), Output("subject", "data")],
            "notice": Output("notice", "children"),
            "fields": {name: Output(name, "value") for name in FIELDS},
            "errors": {name: Output(f"{name}-error", "children") for name in FIELDS},
            "hidden": [Output(group, "hidden") for group in GROUPS],
        },
        inputs={
            "search": Input("address", "search"),
            "given": {name: (Current if name in SOLVE_FIELDS else Input)(name, "value") for name in FIELDS},
            "_buttons": [Input("run", "n_clicks"), Input("clear", "n_clicks"), Input({"remove": ALL}, "n_clicks")],
            "stored": Current("state", "data"),
        },
    )
    def control(search: str, given: dict[str, Any], _buttons: Any, stored: str | None) -> Any:
        pressed = [ctx.triggered_prop_ids[t["prop_id"]] for t in ctx.triggered if t["value"] is not None]
        before, errors, notice = from_address(stored), {}, ""
        fields: dict[str, Any]
        if restoring := stored is None or "address" in pressed:
            state, fields, notice = _restore(lab, search)
        elif not pressed:  # new rows in the table, whose buttons nobody has pressed
            return no_update
        else:
            fields = lab.usual_fields(given["problem"]) if "problem" in pressed else {}
            try:
                state = _act(lab, before, {**given, **fields}, pressed)
            except FieldError as error:
                state, errors = before, {error.field: str(error)}
        changed = stored is None or state != before
        new_subject = stored is None or state.subject != before.subject
        texts: dict[str, Any] = {
            name: value if name in ("distance", "share", "methods") else shown(value) for name, value in fields.items()
        }
        return {
            "address": to_address(state) if changed and not restoring else no_update,
            "stores": [
                to_address(s) if new else no_update
                for s, new in ((state, changed), (State(state.subject), new_subject))
            ],
            "notice": notice,
            "fields": {name: texts.get(name, no_update) for name in FIELDS},
            "errors": {name: errors.get(name, "") for name in FIELDS},
            "hidden": [field not in fields_of(texts.get("problem", given["problem"])) for field in GROUPS.values()],
        }

    @app.callback(
        [Output("scene", "data"), Output("view-error", "children"), Output("quantity", "options")],
        [Input("subject", "data"), Input("quantity", "value"), Input("style", "value"), Input("marks", "value")],
        prevent_initial_call=True,
    )
    def draw(stored: str, quantity: str, style: str, marks: list[str]) -> Any:
        subject = from_address(stored).subject
        derivatives, message = KINDS.index(subject.kind), ""
        if len(scene.QUANTITIES[quantity]) > derivatives:
            quantity, message = "f", f"Kind {subject.kind} lacks this derivative, so f is shown. Kind D2 has them all."
        try:
            side = 80 if subject.problem.endswith((".m", ".py")) else 200  # a plugin is called point by point
            with time_limit(subject.problem):
                drawn = scene.scene(lab.problem(subject), subject, quantity, style, bool(marks), side)
        except (InputError, SetupError) as error:
            drawn, message = None, str(error)
        return drawn, message, quantity_options(derivatives)

    @app.callback(
        [Output("paths", "data"), Output("convergence", "figure"), Output("step", "max"), Output("step", "value")],
        [Output(name, "children") for name in ("table", "python", "octave")],
        Input("state", "data"),
        running=[(Output("run", "children"), "Running…", "Run")],
        prevent_initial_call=True,
    )
    def report(stored: str) -> Any:
        state = from_address(stored)
        problem, outcomes = lab.problem(state.subject), [lab.run(state.subject, a) for a in state.attempts]
        steps = max([1, *(len(outcome.values) - 1 for outcome in outcomes)])
        code = snippets.python_lines(state, problem), snippets.octave_lines(state.subject, problem)
        return (
            results.paths(outcomes),
            results.convergence(problem, outcomes),
            steps,
            steps,
            results.table(outcomes),
            *code,
        )

    @app.callback(
        Output("download", "data"), Input("export", "n_clicks"), Current("state", "data"), prevent_initial_call=True
    )
    def export(_: int, stored: str) -> dict[str, str]:
        state = from_address(stored)
        return {"filename": "runs.csv", "content": results.as_csv([lab.run(state.subject, a) for a in state.attempts])}

    def in_browser(name: str, outputs: list[tuple[str, str]], inputs: list[tuple[str, str]]) -> None:
        dependencies = [Output(*pair) for pair in outputs], [Input(*pair) for pair in inputs]
        app.clientside_callback(ClientsideFunction("workbench", name), *dependencies)

    shared = [("paths", "data"), ("step", "value")]
    in_browser("figure", [("plot", "figure")], [("scene", "data"), *shared, ("x", "value"), ("y", "value")])
    in_browser("stepNote", [("step-note", "children"), ("step", "disabled")], shared)
    in_browser(
        "watchPlot", [("plot", "className")], [("plot", "clickData"), ("plot", "hoverData"), ("plot", "relayoutData")]
    )
    in_browser(
        "sliderValues",
        [(f"{n}-value", "children") for n in ("distance", "share")],
        [("distance", "value"), ("share", "value")],
    )
