"""These callbacks turn what the user did into the next state. The stores hold addresses, checked on every request."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from dash import ALL, Dash, Input, Output, ctx, no_update
from dash import State as Current

from gkls2py.methods.registry import METHODS
from gkls2py.workbench.address import from_address, to_address
from gkls2py.workbench.backend import Backend, read_options
from gkls2py.workbench.controls import HEADINGS, option_panel
from gkls2py.workbench.state import (
    MAX_ITERATIONS,
    VIEW_CHOICES,
    FieldError,
    ProblemChoice,
    RunRequest,
    State,
    View,
    fields_of,
    read_problem_choice,
    read_request,
    read_view,
    read_window,
    shown,
    with_requests,
)

RUN_FIELDS = ("x", "y", "tol", "maxiter")
SOLVE_FIELDS = ("methods", *RUN_FIELDS)
FIELDS = (*ProblemChoice._fields, *SOLVE_FIELDS)
GROUPS = {"gkls-fields": "minima", "formula-fields": "formula", "limit-fields": "x_from"}
OPTION_FIELDS = {"method": ALL, "option": ALL, "form": ALL}

TypedOptions = dict[str, dict[str, str]]  # These are texts by method, and then by option.


def _typed_options(identities: list[dict[str, str]], texts: list[Any]) -> TypedOptions:
    typed: TypedOptions = {}
    for identity, text in zip(identities, texts, strict=True):
        if text := str(text or "").strip():
            typed.setdefault(identity["method"], {})[identity["option"]] = text
    return typed


def _restore(backend: Backend, search: str) -> tuple[State, dict[str, Any], str]:
    """Return the state in an address, the fields that show it, and a notice of what is wrong with it."""
    try:
        state = from_address(search)
        notice = ""
        backend.problem(state.choice)
        # Any web page can open an address, so its text reaches a plugin only after a click.
        state = state._replace(requests=tuple(a._replace(waits=a.method not in METHODS) for a in state.requests))
    except FieldError as error:
        state = State()
        notice = f"This address cannot be opened ({error.field}). {error}"
    fields = {**backend.usual_fields(state.choice.problem), **state.choice._asdict(), **state.view._asdict()}
    if state.requests:
        fields.update(state.requests[-1]._asdict(), methods=list(dict.fromkeys(a.method for a in state.requests)))
    return state, fields, notice


def _with_problem_choice(backend: Backend, state: State, choice: ProblemChoice) -> State:
    """Return the state with another problem or other limits.

    New limits keep the runs, and a new function clears them. Both end the zoom.
    """
    backend.problem(choice)
    kept = state.requests if choice.function == state.choice.function else ()

    def pinned(request: RunRequest) -> RunRequest:
        """Let a global method's run keep the box that it searched, so that new limits do not make it anew."""
        with suppress(FieldError):
            if backend.method(request.method).is_global:
                box = request.box or state.choice.limits
                return request._replace(box=None if box == choice.limits else box)
        return request

    return State(choice, tuple(map(pinned, kept)), state.view._replace(zoom=None))


def _new_requests(backend: Backend, given: Mapping[str, Any], typed: TypedOptions) -> list[RunRequest]:
    """Return a request for each chosen method, from the present fields."""
    # Dash's "Select All" also ticks the headings in the list, although they are disabled.
    names = [name for name in map(str, given["methods"] or ()) if name not in HEADINGS]
    if not names:
        raise FieldError("methods", "Choose at least one method.")
    requests = []
    for name in names:
        method = backend.method(name)
        options = tuple(typed.get(name, {}).items())
        read_options(method, options)
        maxiter = str(given["maxiter"] or "").strip() or min(method.maxiter, MAX_ITERATIONS)
        requests.append(read_request(name, {**given, "maxiter": maxiter})._replace(options=options))
    return requests


def _indices(pressed: list[Any], button: str) -> list[int]:
    """Return the places of the runs whose button of this kind was pressed."""
    return [control[button] for control in pressed if isinstance(control, dict) and button in control]


def _act(backend: Backend, state: State, given: dict[str, Any], typed: TypedOptions, pressed: list[Any]) -> State:
    """Return the state after the user has pressed or changed these controls."""
    if "clear" in pressed:
        return state._replace(requests=())
    if allowed := _indices(pressed, "allow"):
        return with_requests(state, [a._replace(waits=False) for i, a in enumerate(state.requests) if i in allowed])
    if removed := _indices(pressed, "remove"):
        return state._replace(requests=tuple(a for i, a in enumerate(state.requests) if i not in removed))
    if "zoom" in pressed:
        with suppress(FieldError):  # If the zoom goes too far in or out, the picture is only stretched.
            window = given["zoom"].get("window")
            return state._replace(view=state.view._replace(zoom=read_window(window) if window else None))
        return state
    if any(control in tuple(VIEW_CHOICES) for control in pressed):
        marks = "on" if given["marks"] else "off"
        return state._replace(view=read_view({**given, "marks": marks}, state.view.zoom))
    if (choice := read_problem_choice(given)) != state.choice:
        state = _with_problem_choice(backend, state, choice)
    if any(control in ("run", *RUN_FIELDS) or isinstance(control, dict) for control in pressed):
        state = with_requests(state, _new_requests(backend, given, typed))
    return state


def _keys(state: State) -> list[str]:
    """Return three addresses: of the whole state, of what the runs depend on, and of what the picture depends on."""
    picture = state.view._replace(measure=View().measure, against=View().against)
    parts = state, state._replace(view=View()), State(state.choice, view=picture)
    return [to_address(part, for_the_page=True) for part in parts]


def _field_value(name: str, value: Any) -> Any:
    if name == "marks":
        return ["on"] if value == "on" else []
    return value if name in ("distance", "share", "methods") else shown(value)


def register(app: Dash, backend: Backend) -> None:
    """Add the callbacks that follow the fields, the buttons and the address."""

    @app.callback(
        output={
            "address": Output("address", "search"),
            "stores": [Output(name, "data") for name in ("state", "runs-key", "picture-key")],
            "options": Output("typed-options", "data"),
            "notice": Output("notice", "children"),
            "fields": {name: Output(name, "value") for name in (*FIELDS, *VIEW_CHOICES)},
            "errors": {name: Output(f"{name}-error", "children") for name in FIELDS},
            "hidden": [Output(group, "hidden") for group in GROUPS],
        },
        inputs={
            "search": Input("address", "search"),
            "given": {
                **{name: Input(name, "value") for name in (*ProblemChoice._fields, *VIEW_CHOICES)},
                **{name: Current(name, "value") for name in SOLVE_FIELDS},
                "zoom": Input("zoom", "data"),
            },
            "options": [Current(OPTION_FIELDS, "id"), Current(OPTION_FIELDS, "value")],
            "_buttons": [Input(name, "n_clicks") for name in ("run", "clear", {"remove": ALL}, {"allow": ALL})],
            "_enter": [Input(name, "n_submit") for name in (*RUN_FIELDS, {**OPTION_FIELDS, "form": "text"})],
            "stored": Current("state", "data"),
        },
    )
    def control(search: str, given: dict[str, Any], options: Any, stored: str | None, **_: Any) -> Any:
        """Answer any change with the new state. One callback does all of it, so that no two can race."""
        pressed = [ctx.triggered_prop_ids[t["prop_id"]] for t in ctx.triggered if t["value"] not in (None, 0)]
        before = from_address(stored)
        errors = {}
        notice = ""
        fields: dict[str, Any]
        if restoring := stored is None or "address" in pressed:
            state, fields, notice = _restore(backend, search)
        elif not pressed:  # Dash also reports new buttons and fields, which nobody has used.
            return no_update
        else:
            fields = backend.usual_fields(given["problem"]) if "problem" in pressed else {}
            try:
                state = _act(backend, before, {**given, **fields}, _typed_options(*options), pressed)
            except FieldError as error:
                state = before
                errors = {error.field: str(error)}
        stores = [
            new if stored is None or new != old else no_update
            for new, old in zip(_keys(state), _keys(before), strict=True)
        ]
        return {
            "address": to_address(state) if state != before and not restoring else no_update,
            "stores": stores,
            "options": {a.method: dict(a.options) for a in state.requests} if restoring else no_update,
            "notice": notice,
            "fields": {
                name: _field_value(name, fields[name]) if name in fields else no_update
                for name in (*FIELDS, *VIEW_CHOICES)
            },
            "errors": {name: errors.get(name, "") for name in FIELDS},
            "hidden": [
                field not in fields_of(str(fields.get("problem", given["problem"]))) for field in GROUPS.values()
            ],
        }

    @app.callback(
        Output("options", "children"),
        [Input("methods", "value"), Input("typed-options", "data")],
        [Current(OPTION_FIELDS, "id"), Current(OPTION_FIELDS, "value")],
    )
    def show_options(names: list[str] | None, restored: TypedOptions | None, *current: Any) -> list[Any]:
        typed = (restored or {}) if "typed-options.data" in ctx.triggered_prop_ids else _typed_options(*current)
        panels = []
        for name in names or ():
            with suppress(FieldError):
                panels.append(option_panel(name, backend.method(name), typed.get(name, {})))
        return panels
