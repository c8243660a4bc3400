"""Python lines that repeat the page's runs, from any folder."""

import math
from pathlib import Path

from gkls2py.gkls.function import GKLS
from gkls2py.methods.status import Status
from gkls2py.workbench.backend import Backend
from gkls2py.workbench.built_in import built_in_problem, is_built_in
from gkls2py.workbench.runs import ListedRun
from gkls2py.workbench.state import ProblemChoice


def _loaded(file: Path, name: str, from_octave: str) -> str:
    if file.suffix == ".py":
        return f"runpy.run_path({str(file)!r})[{name!r}]"
    return f"gkls2py.octave.{from_octave}({str(file)!r})"


def _literal(value: object) -> str:
    return f"float('{value}')" if isinstance(value, float) and math.isinf(value) else repr(value)


def _function(choice: ProblemChoice, file: Path | None) -> str:
    if not is_built_in(choice.problem):
        return _loaded(file or Path(choice.problem), "objective", "objective")
    if isinstance(f := built_in_problem(choice).fun, GKLS):
        return f"gkls2py.{f!r}"
    if choice.problem == "formula":
        return f"gkls2py.problems.formula({choice.formula!r}, 2)"
    return f"gkls2py.problems.get({choice.problem!r})"


def python_lines(backend: Backend, choice: ProblemChoice, outcomes: list[ListedRun]) -> str:
    files = backend.plugins.files()
    lines = [f"f = {_function(choice, files.get(choice.problem))}"]
    for request, run, _ in outcomes:
        if not run:
            continue
        plugin = backend.plugins.get(request.method)
        method = _loaded(plugin.path, plugin.function, "algorithm") if plugin else repr(request.method)
        given = {name: value for name, value in run.keywords.items() if value is not None}
        if not run.method.is_global and run.result.status != Status.MAXEVAL:
            del given["maxfev"]  # The limit played no part in this run.
        keywords = ", ".join(f"{name}={_literal(value)}" for name, value in given.items())
        if run.result.status == Status.MAXTIME:
            lines.append("# On the page, the next run ran out of time.")
        lines.append(f"print(gkls2py.minimize(f, [{request.x}, {request.y}], {method}, {keywords}))")
    head = ["import gkls2py"]
    used = [files[name] for name in (choice.problem, *(o.request.method for o in outcomes)) if name in files]
    if folder := next((file.parent for file in used if file.suffix == ".py"), None):
        head += ["import runpy, sys", f"sys.path.insert(0, {str(folder)!r})"]
    return "\n".join([*head, *lines])
