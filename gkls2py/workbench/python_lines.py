"""This module writes Python lines that repeat the page's runs, from any folder."""

import math

from gkls2py.gkls.function import GKLS
from gkls2py.methods.status import Status
from gkls2py.workbench.backend import Backend, ListedRun
from gkls2py.workbench.plugins import Plugin
from gkls2py.workbench.state import ProblemChoice


def _loaded(plugin: Plugin, name: str, from_octave: str) -> str:
    if plugin.path.suffix == ".py":
        return f"runpy.run_path({str(plugin.path)!r})[{name!r}]"
    return f"gkls2py.octave.{from_octave}({str(plugin.path)!r})"


def _literal(value: object) -> str:
    return f"float('{value}')" if isinstance(value, float) and math.isinf(value) else repr(value)


def _function(backend: Backend, choice: ProblemChoice, plugin: Plugin | None) -> str:
    if plugin:
        return _loaded(plugin, "objective", "objective")
    if isinstance(f := backend.problem(choice).fun, GKLS):
        return f"gkls2py.{f!r}"
    if choice.problem == "formula":
        return f"gkls2py.problems.formula({choice.formula!r}, 2)"
    return f"gkls2py.problems.get({choice.problem!r})"


def python_lines(backend: Backend, choice: ProblemChoice, outcomes: list[ListedRun]) -> str:
    plugins = backend.plugins.scan()
    lines = [f"f = {_function(backend, choice, plugins.get(choice.problem))}"]
    for request, run, _ in outcomes:
        if not run:
            continue
        plugin = plugins.get(request.method)
        method = _loaded(plugin, plugin.function, "algorithm") if plugin else repr(request.method)
        given = {name: value for name, value in run.keywords.items() if value is not None}
        if not run.method.is_global and run.result.status != Status.MAXEVAL:
            del given["maxfev"]  # The limit played no part in this run.
        keywords = ", ".join(f"{name}={_literal(value)}" for name, value in given.items())
        if run.result.status == Status.MAXTIME:
            lines.append("# On the page, the next run ran out of time.")
        lines.append(f"print(gkls2py.minimize(f, [{request.x}, {request.y}], {method}, {keywords}))")
    head = ["import gkls2py"]
    used = [plugins[name] for name in (choice.problem, *(o.request.method for o in outcomes)) if name in plugins]
    if folder := next((plugin.path.parent for plugin in used if plugin.path.suffix == ".py"), None):
        head += ["import runpy, sys", f"sys.path.insert(0, {str(folder)!r})"]
    return "\n".join([*head, *lines])
