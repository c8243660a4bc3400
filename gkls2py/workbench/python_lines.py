"""This module writes Python lines that repeat the page's runs, from any folder."""

import math

from gkls2py.gkls.function import GKLS
from gkls2py.methods.status import Status
from gkls2py.workbench.lab import Lab, Outcome
from gkls2py.workbench.plugins import Plugin
from gkls2py.workbench.state import Subject


def _loaded(plugin: Plugin, name: str, from_octave: str) -> str:
    if plugin.path.suffix == ".py":
        return f"runpy.run_path({str(plugin.path)!r})[{name!r}]"
    return f"gkls2py.octave.{from_octave}({str(plugin.path)!r})"


def _literal(value: object) -> str:
    return f"float('{value}')" if isinstance(value, float) and math.isinf(value) else repr(value)


def _function(lab: Lab, subject: Subject, plugin: Plugin | None) -> str:
    if plugin:
        return _loaded(plugin, "objective", "objective")
    if isinstance(f := lab.problem(subject).fun, GKLS):
        return f"gkls2py.{f!r}"
    if subject.problem == "formula":
        return f"gkls2py.problems.formula({subject.formula!r}, 2)"
    return f"gkls2py.problems.get({subject.problem!r})"


def python_lines(lab: Lab, subject: Subject, outcomes: list[Outcome]) -> str:
    plugins = lab.plugins.scan()
    lines = [f"f = {_function(lab, subject, plugins.get(subject.problem))}"]
    for attempt, run, _ in outcomes:
        if not run:
            continue
        plugin = plugins.get(attempt.method)
        method = _loaded(plugin, plugin.function, "algorithm") if plugin else repr(attempt.method)
        given = {name: value for name, value in run.keywords.items() if value is not None}
        if not run.method.is_global and run.result.status != Status.MAXEVAL:
            del given["maxfev"]  # it played no part
        keywords = ", ".join(f"{name}={_literal(value)}" for name, value in given.items())
        if run.result.status == Status.MAXTIME:
            lines.append("# On the page, the next run ran out of time.")
        lines.append(f"print(gkls2py.minimize(f, [{attempt.x}, {attempt.y}], {method}, {keywords}))")
    head = ["import gkls2py"]
    used = [plugins[name] for name in (subject.problem, *(o.attempt.method for o in outcomes)) if name in plugins]
    if folder := next((plugin.path.parent for plugin in used if plugin.path.suffix == ".py"), None):
        head += ["import runpy, sys", f"sys.path.insert(0, {str(folder)!r})"]
    return "\n".join([*head, *lines])
