"""This module writes Octave lines that define the page's function, and repeat the runs that .m files can make."""

from pathlib import Path
from typing import Any

from gkls2py.gkls.function import GKLS
from gkls2py.methods.status import Status
from gkls2py.octave.distribution import folder
from gkls2py.problems.catalogue import DEFINITIONS
from gkls2py.problems.formula import in_octave
from gkls2py.workbench.backend import Backend, FinishedRun, ListedRun
from gkls2py.workbench.plugins import Plugin
from gkls2py.workbench.state import ProblemChoice, RunRequest

PRINT = "fprintf('f = %.10g at (%.8g, %.8g)\\n', value, x);"


def _add_path(path: Path) -> str:
    quoted = str(path).replace("'", "''")
    return f"addpath('{quoted}');"


def _function(backend: Backend, choice: ProblemChoice, plugin: Plugin | None) -> tuple[list[str], str]:
    """Return the lines that define f, and a call that makes a problem of it, with {} for tol and maxiter."""
    any_function = "functionProblem({}, f)"
    if plugin:  # A plugin that has loaded has a name that Octave can call.
        if plugin.path.is_dir():
            name = plugin.path.name[1:]
            return [_add_path(plugin.path.parent), f"f = @(x) getValue({name}(1e-6, 200), x);"], f"{name}({{}})"
        return [_add_path(plugin.path.parent), f"f = @{plugin.path.stem};"], any_function
    if not isinstance(f := backend.problem(choice).fun, GKLS):
        text = DEFINITIONS[choice.problem].in_two_variables if choice.problem in DEFINITIONS else choice.formula
        return [f"f = @(x) {in_octave(text)};"], any_function
    shape = f"{f.num_minima}, -1, {f.global_dist}, {f.global_radius}"
    lines = [
        "[a, b] = meshgrid(-1:.01:1);",
        f"c = gkls2matlab2({shape}, '{f.kind}_func', {f.number}, a, b);",
        f"[f, info] = gkls_function('num_minima', {f.num_minima}, 'global_dist', {f.global_dist}, 'global_radius', "
        f"{f.global_radius}, 'number', {f.number}, 'kind', '{f.kind}', 'outside', 'paraboloid');",
    ]
    problems = {
        "ND": any_function,
        "D": "functionProblem({}, f, info.gradient)",
        "D2": f"gklsProblem({{}}, {shape}, {f.number})",
    }
    return lines, problems[f.kind]


def _run(plugin: Plugin | None, request: RunRequest, run: FinishedRun, problem: str) -> list[str]:
    """Return the lines that repeat one run, or a comment if the .m files have no such method."""
    method = run.method
    start = f"[{request.x}, {request.y}]"
    tol = method.tol if request.tol is None else request.tol
    lines = []
    call = method.in_octave
    if plugin and plugin.function == "algorithm":
        lines = [_add_path(plugin.path.parent)]
        call = plugin.path.stem
    if not call:
        return [f"% {request.method!a} runs from Python only."]
    if call.isidentifier():
        lines.append(f"p = {problem.format(f'{tol}, {request.maxiter}')}; nextPoint(p, {start}); p = {call}(p);")
        return [*lines, f"[xs, ys, zs] = getPath(p); x = [xs(end), ys(end)]; value = zs(end); {PRINT}"]
    options: dict[str, Any] = {
        name: float(run.keywords.get(name, default)) for name, default in method.defaults.items()
    }
    if run.result.status == Status.MAXITER:
        lines.append(f"% The page ended the next run after {request.maxiter} steps. optim keeps its own limit.")
    return [*lines, f"{call.format(start=start, tol=tol, **options)} {PRINT}"]


def octave_lines(backend: Backend, choice: ProblemChoice, outcomes: list[ListedRun]) -> str:
    if choice.problem.endswith(".py"):
        return "% This objective exists in Python alone."
    plugins = backend.plugins.scan()
    definition, problem = _function(backend, choice, plugins.get(choice.problem))
    lines = [_add_path(folder()), *definition]
    runs = [
        line for request, run, _ in outcomes if run for line in _run(plugins.get(request.method), request, run, problem)
    ]
    if any(PRINT in line for line in runs):
        lines += [_add_path(folder() / "multidimAlg"), _add_path(folder() / "optim")]
        lines.append("% Differences in rounding, in derivatives or in the platform's fminunc can change a path.")
    return "\n".join([*lines, *runs])
