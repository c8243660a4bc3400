"""One solver on one GKLS function, inside a worker process."""

import random
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.campaign.plan import Task
from gkls2py.campaign.solvers import Solver, local_file, python_function
from gkls2py.campaign.trials import Finished, count_trials, hit_distances
from gkls2py.errors import InputError
from gkls2py.gkls.function import GKLS
from gkls2py.gkls.parameters import CLASS_KEYS, KINDS
from gkls2py.methods.minimization import solve
from gkls2py.methods.registry import METHODS
from gkls2py.octave.m_files import m_file
from gkls2py.octave.session import call
from gkls2py.problems import Problem

RETURNED = "It returned before a hit, with trials left."
Verdict = Callable[..., None]  # takes a status and the number of trials


def check(solver: Solver, scratch: str) -> None:
    """Load a user's solver, so that a mistake in it shows before anything is stored."""
    if solver.kind == "octave":
        file = m_file(local_file(solver, scratch))
        if call("nargin", file.stem, file=file) in (0, 1):
            raise InputError(f"{file.name} must start with: function {file.stem}(f, bounds)")
    elif solver.kind != "method":
        python_function(solver, scratch)


def prepare(task: Task, scratch: str, verdict: Verdict) -> Callable[[], None]:
    """Everything that should not count against the time limit; the result does the run."""
    f = GKLS(**{key: task.group[key] for key in CLASS_KEYS}, number=task.function, kind=task.options["kind"])
    if task.solver.kind == "octave":
        return lambda: _in_octave(task, f, scratch, verdict)
    derivatives = KINDS.index(f.kind)
    for evaluate in (f, f.gradient, f.hessian)[: derivatives + 1]:
        evaluate(f.x_min)
        if task.solver.kind != "method":
            evaluate(f.minimizers)
    objective, trials = count_trials(f, task.group["accuracy"], task.options["budget"], verdict)

    def run() -> None:
        reason = RETURNED
        with suppress(Finished):
            if task.solver.kind == "method":
                reason = _registered(task, objective, f.bounds, derivatives)
            else:
                seed_everything(task.seed)
                python_function(task.solver, scratch)(objective, list(f.bounds), task.seed)
        verdict("gave up", trials(), message=reason)

    return run


def seed_everything(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)


def _registered(task: Task, objective: Any, bounds: Any, derivatives: int) -> str:
    """A method that stops by itself starts again, from a new point or seed, until the harness ends the run.

    A deterministic one would only repeat itself, so it gives up, and this returns its reason.
    """
    method, box = METHODS[task.solver.name], np.array(bounds)
    if method.search:
        return method.search(objective, list(bounds), task.options["budget"], task.seed) or RETURNED
    slopes = (objective.gradient, objective.hessian)[:derivatives]
    problem, rng = (
        Problem(objective, *slopes, bounds=box, confined=True, vectorized=True),
        np.random.default_rng(task.seed),
    )
    while True:
        start, seed = rng.uniform(*box.T), int(rng.integers(2**31))
        solve(problem, start, method, {"seed": seed, **dict(task.solver.options)})
        if not task.solver.stochastic:
            return RETURNED


def _in_octave(task: Task, f: GKLS, scratch: str, verdict: Verdict) -> None:
    file, note = local_file(task.solver, scratch), Path(scratch, "verdict")
    note.unlink(missing_ok=True)

    def attend() -> None:
        # Octave writes its verdict down at once, because the solver may catch the error and never return.
        time.sleep(0.002)
        if note.exists() and (text := note.read_text()).endswith("\n"):
            status, trials = text.split(",")
            verdict(status, int(trials), **({"message": RETURNED} if status == "gave up" else {}))

    shape = {key: np.array(task.group[key], dtype=float) for key in CLASS_KEYS}
    options = [item for pair in {**shape, "number": f.number, "kind": f.kind}.items() for item in pair]
    rules = (hit_distances(f, task.group["accuracy"]), task.options["budget"], task.seed, str(note))
    call("gkls2py_solver", file.stem, *rules, *options, file=file, timeout=np.inf, attend=attend)
    attend()
