"""The callbacks that turn the state into what is shown."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, no_update
from dash import State as Current

from gkls2py.errors import InputError, SetupError
from gkls2py.gkls.parameters import KINDS
from gkls2py.workbench import results
from gkls2py.workbench.address import from_address
from gkls2py.workbench.backend import Backend
from gkls2py.workbench.layout import quantity_options
from gkls2py.workbench.octave_lines import octave_lines
from gkls2py.workbench.playback import playback
from gkls2py.workbench.python_lines import python_lines
from gkls2py.workbench.scene import picture
from gkls2py.workbench.state import FARTHEST, QUANTITIES, read_number

# These functions of assets/ run in the browser. Each has the properties that it sets, and those that it follows.
IN_BROWSER = {
    "figures": ("plot.figure beside.figure side.hidden", "scenes.data playback.data step.value start.data"),
    "convergence": ("convergence.figure", "playback.data step.value measure.value against.value"),
    "stepNote": ("step-note.children step.disabled play.disabled fit.disabled", "playback.data step.value"),
    "play": ("play.children", "play.n_clicks speed.value"),
    "zoom": ("zoom.data", "plot.relayoutData fit.n_clicks whole.n_clicks"),
    "watchPlots": (
        "plot.className",
        "plot.clickData plot.hoverData plot.relayoutData beside.hoverData beside.relayoutData",
    ),
    "sliderValues": ("distance-value.children share-value.children", "distance.value share.value"),
}


def register(app: Dash, backend: Backend) -> None:
    """Add the callbacks that draw the function, list the runs and export them."""

    @app.callback(
        [Output("scenes", "data"), Output("view-error", "children"), Output("quantity", "options")],
        Output("minima-list", "children"),
        Input("picture-key", "data"),
        prevent_initial_call=True,
    )
    def draw(key: str) -> Any:
        choice, _, view, waits = from_address(key)
        derivatives = KINDS.index(choice.kind)
        quantity = view.quantity
        message: Any = ""
        if len(QUANTITIES[quantity]) > derivatives:
            quantity = "f"
            message = f"Kind {choice.kind} lacks this derivative, so f is shown. Kind D2 has them all."
        styles = ("contour", "surface") if view.style == "both" else (view.style,)
        # A plugin in a file is called point by point, so it gets a coarser mesh.
        side = 80 if choice.problem.endswith((".m", ".py")) else 200
        scenes, minima = [], None
        try:
            if waits:
                message = results.question(f"The plugin {choice.problem} came in an address.", "Show it", -1)
            else:
                window = view.zoom or choice.limits
                scenes, known = backend.compute(picture, choice, window, quantity, styles, view.marks == "on", side)
                minima = results.minima_table(known)
        except (InputError, SetupError) as error:
            message = str(error)
        return scenes, message, quantity_options(derivatives), minima

    @app.callback(
        [Output("playback", "data"), Output("step", "max"), Output("step", "value")],
        [Output(name, "children") for name in ("run-list", "python", "octave")],
        Input("runs-key", "data"),
        running=[(Output("run", "children"), "Running…", "Run")],
        prevent_initial_call=True,
    )
    def report(key: str) -> Any:
        choice, requests, *_ = from_address(key)
        outcomes = backend.runs(choice, requests)
        steps = max([1, *(len(outcome.run.values) - 1 for outcome in outcomes if outcome.run)])
        code = python_lines(backend, choice, outcomes), octave_lines(backend, choice, outcomes)
        return playback(backend, choice, outcomes), steps, steps, results.run_list(outcomes), *code

    @app.callback(Output("start", "data"), Input("x", "value"), Input("y", "value"))
    def place_start(*texts: str) -> Any:
        start = list(map(read_number, texts))
        return start if all(number is not None and abs(number) <= FARTHEST for number in start) else no_update

    @app.callback(
        Output("download", "data"), Input("export", "n_clicks"), Current("state", "data"), prevent_initial_call=True
    )
    def export(_: int, stored: str) -> dict[str, str]:
        state = from_address(stored)
        return {
            "filename": "runs.csv",
            "content": results.as_csv(state.choice, backend.runs(state.choice, state.requests)),
        }

    for name, (outputs, inputs) in IN_BROWSER.items():
        app.clientside_callback(
            ClientsideFunction("workbench", name),
            [Output(*text.split(".")) for text in outputs.split()],
            [Input(*text.split(".")) for text in inputs.split()],
        )
