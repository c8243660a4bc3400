"""Serve the page to this computer alone."""

import logging
import signal
import socket
import threading
import webbrowser
from pathlib import Path
from typing import Any

from dash import Dash
from flask import request
from werkzeug.serving import make_server

from gkls2py.errors import InputError
from gkls2py.problems.catalogue import definition_of
from gkls2py.workbench import drawing, editing, layout
from gkls2py.workbench.address import to_address
from gkls2py.workbench.lab import Lab, load_kernels
from gkls2py.workbench.plugins import Plugins
from gkls2py.workbench.state import LIMITS, State, Subject

HOST = "127.0.0.1"
# Dash and Plotly need inline scripts; what matters here is that nothing goes to another host.
POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'none'"


def create_app(lab: Lab) -> Dash:
    assets = str(Path(__file__).with_name("assets"))
    app = Dash(__name__, title="gkls2py workbench", update_title=None, assets_folder=assets, serve_locally=True)
    app.layout = lambda: layout.page(lab)
    editing.register(app, lab)
    drawing.register(app, lab)
    app.server.config["MAX_CONTENT_LENGTH"] = 2**20

    @app.server.before_request
    def refuse_other_hosts() -> Any:
        # A web site can point its own name at 127.0.0.1, but the browser then still sends that name.
        if request.headers.get("Host", "").rsplit(":", 1)[0].lower() not in (HOST, "localhost"):
            return f"The workbench answers only as {HOST} or localhost.", 403
        return None

    @app.server.after_request
    def confine(response: Any) -> Any:
        response.headers["Content-Security-Policy"] = POLICY
        return response

    return app


def serve(port: int, open_browser: bool, plugins: Plugins, problem: str = "") -> None:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        reason = str(error.strerror).split(" (")[0].lower()
        raise InputError(
            f"Cannot use port {port}: {reason}. Choose another with --port, or --port 0 for any."
        ) from None
    with listener:
        lab = Lab(plugins)
        port = listener.getsockname()[1]
        load_kernels()
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        server = make_server(HOST, port, create_app(lab).server, threaded=True, fd=listener.fileno())
        address = f"http://{HOST}:{port}/"
        if problem:
            name = definition_of(problem).name
            limits: dict[str, Any] = {limit: lab.usual_fields(name)[limit] for limit in LIMITS}
            address += to_address(State(Subject(name, **limits)))
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # end as on Ctrl-C, so that Octave is closed
        print(f"The workbench is at {address} (Ctrl-C stops it)", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()
