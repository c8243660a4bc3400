"""The Python and Octave lines that reproduce what the page shows."""

from pathlib import Path

from gkls2py.gkls.function import GKLS
from gkls2py.methods.registry import METHODS
from gkls2py.problems import Problem
from gkls2py.problems.catalogue import DEFINITIONS
from gkls2py.problems.formula import in_octave
from gkls2py.workbench.state import State, Subject


def python_lines(state: State, problem: Problem) -> str:
    s, names = state.subject, {"minimize"} if state.attempts else set()
    if isinstance(problem.fun, GKLS):
        names.add("GKLS")
        lines = [f"f = {problem.fun!r}"]
    elif s.problem.endswith(".py"):
        lines = [f"f = runpy.run_path({s.problem!r})['objective']"]
    elif s.problem.endswith(".m"):
        lines = [f"f = gkls2py.octave.objective({s.problem!r})"]
    else:
        names.add("problems")
        lines = [
            f"f = problems.formula({s.formula!r}, 2)" if s.problem == "formula" else f"f = problems.get({s.problem!r})"
        ]
    for a in state.attempts:
        method, box = repr(a.method), ""
        if a.method.endswith((".m", ".py")):
            method = (
                f"gkls2py.octave.algorithm({method})"
                if a.method.endswith(".m")
                else f"runpy.run_path({method})['method']"
            )
        elif a.method in METHODS and METHODS[a.method].is_global:
            box = f", bounds={s.bounds}"
        lines.append(f"print(minimize(f, [{a.x}, {a.y}], {method}, tol={a.tol}, maxiter={a.maxiter}{box}))")
    imports = [
        f"import {module}" for module in ("runpy", "gkls2py.octave") if any(f"{module}." in line for line in lines)
    ]
    return "\n".join([*imports, *[f"from gkls2py import {', '.join(sorted(names))}"] * bool(names), *lines])


def octave_lines(s: Subject, problem: Problem) -> str:
    if isinstance(f := problem.fun, GKLS):
        shape = f"{f.num_minima}, -1, {f.global_dist}, {f.global_radius}"
        return f"[a, b] = meshgrid(-1:.01:1);\nc = gkls2matlab2({shape}, '{f.kind}_func', {f.number}, a, b);"
    if s.problem.endswith(".py"):
        return "% This objective exists in Python alone."
    if s.problem.endswith(".m"):
        return f"f = @{Path(s.problem).stem};"  # a plugin that loaded has a name that Octave can call
    text = DEFINITIONS[s.problem].in_two_variables if s.problem in DEFINITIONS else s.formula
    return f"f = @(x) {in_octave(text)};"
