"""The server of the page, for this computer alone."""

import logging
import signal
import socket
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from dash import Dash
from werkzeug.serving import make_server

from gkls2py.errors import InputError
from gkls2py.methods.registry import find
from gkls2py.problems.catalogue import definition_of
from gkls2py.workbench import drawing, editing, layout
from gkls2py.workbench.access import HOST, Secret, refuse_other_hosts
from gkls2py.workbench.address import to_address
from gkls2py.workbench.backend import Backend
from gkls2py.workbench.built_in import FIRST_METHODS, load_kernels, usual_fields
from gkls2py.workbench.plugins import Plugins
from gkls2py.workbench.state import LIMITS, ProblemChoice, State

# Dash and Plotly need inline scripts; what matters here is that nothing goes to another host.
POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'none'"


def create_app(backend: Backend, secret: Secret | None) -> Dash:
    """Return the Dash application, with the guards that every request must pass."""
    assets = str(Path(__file__).with_name("assets"))
    app = Dash(__name__, title="gkls2py workbench", update_title=None, assets_folder=assets, serve_locally=True)
    app.layout = lambda: layout.page(backend)
    editing.register(app, backend)
    drawing.register(app, backend)
    app.server.config["MAX_CONTENT_LENGTH"] = 2**20
    app.server.before_request(refuse_other_hosts)
    if secret:
        app.server.before_request(secret.require)

    @app.server.after_request
    def confine(response: Any) -> Any:
        response.headers["Content-Security-Policy"] = POLICY
        return response

    return app


def serve(port: int, open_browser: bool, plugins: Plugins, problem: str = "", methods: Sequence[str] = ()) -> None:
    """Print the workbench's address, and serve it until Ctrl-C."""
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        reason = str(error.strerror).split(" (")[0].lower()
        raise InputError(
            f"Cannot use port {port}: {reason}. Choose another with --port, or --port 0 for any."
        ) from None
    with listener, closing(plugins):
        backend = Backend(plugins, [find(name.strip()).name for name in methods] or FIRST_METHODS)
        port = listener.getsockname()[1]
        load_kernels()
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        secret = Secret(port) if plugins.folder else None
        server = make_server(HOST, port, create_app(backend, secret).server, threaded=True, fd=listener.fileno())
        printed = opened = f"http://{HOST}:{port}/{_first_query(problem)}"
        if secret:
            joint = "&" if problem else "?"
            printed += f"{joint}token={secret.token}"
            opened += f"{joint}token={secret.single_use_token}"
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # It ends as on Ctrl-C, so that the hosts are closed.
        print(f"The workbench is at {printed} (Ctrl-C stops it)", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[opened], daemon=True).start()
        server.serve_forever()


def _first_query(problem: str) -> str:
    if not problem:
        return ""
    name = definition_of(problem).name
    limits: dict[str, Any] = {limit: usual_fields(name)[limit] for limit in LIMITS}
    return to_address(State(ProblemChoice(name, **limits)))
