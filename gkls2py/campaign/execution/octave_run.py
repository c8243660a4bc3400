"""A .m solver on one GKLS function. It runs wholly in Octave, under the trial counter of gkls_bench."""

import os
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from gkls2py import octave
from gkls2py.campaign.execution.gkls_run import function_and_goal, out_of_time
from gkls2py.campaign.execution.task import Task
from gkls2py.campaign.fingerprints import m_helpers, sources_of
from gkls2py.campaign.history import thinned
from gkls2py.campaign.records import Outcome
from gkls2py.gkls.parameters import CLASS_KEYS
from gkls2py.octave.session import BRIDGE, OctaveTimeoutError, call
from gkls2py.octave.text import unescaped

GRACE = 1.0  # seconds past the time limit, for the counter in Octave to notice it first


class _Decided(Exception):
    """Ends an Octave whose solver goes on after its run."""


def run(task: Task, file: Path, note: Path, report: Callable[[Outcome], None]) -> None:
    f, goal = function_and_goal(task)
    options = task.options
    decided = None
    rules = {
        "budget": float(options.budget),
        "seed": float(task.seed),
        "time_limit": options.time_limit,
        "count": options.count,
        "until_stop": 0.0,
        "kept_points": float(options.budget if task.action == "observe" else 0),
        "reach": goal.reach,
        "radius": goal.radius,
        "ceiling": goal.ceiling,
    }
    keywords = {key: np.array(getattr(f, key), dtype=float) for key in (*CLASS_KEYS, "number")} | {"kind": f.kind}

    def attend() -> None:
        nonlocal decided
        time.sleep(0.002)
        if decided is None and note.exists():
            decided = time.monotonic()
            report(_read(note, f.f_min, file, task))
        if decided is not None and time.monotonic() > decided + GRACE:
            raise _Decided

    note.unlink(missing_ok=True)
    arguments = (file.stem, rules, str(note), str(task.solver.folder), *(x for pair in keywords.items() for x in pair))
    try:
        call("gkls2py_solver", *arguments, file=file, timeout=options.time_limit + GRACE, attend=attend)
        attend()
    except _Decided:
        pass
    except OctaveTimeoutError:
        report(Outcome("timeout", message=out_of_time(task)))
    if decided is None:
        report(Outcome("crashed", message="It ended Octave."))
    if not hasattr(os, "fork"):  # the run was made in this Octave itself
        octave.close()


def _read(note: Path, minimum: float, file: Path, task: Task) -> Outcome:
    stored = loadmat(note)
    folders = {Path(folder) for folder in unescaped("".join(stored["folders"])).split(os.pathsep) if folder != "."}
    own = [folder for folder in sorted(folders) if folder != BRIDGE and not folder.is_relative_to(octave.folder())]
    return Outcome(
        "".join(stored["status"]),
        int(stored["trials"].item()),
        message=unescaped("".join(stored["message"]))[:500],
        best=thinned(stored["best"], minimum),
        points=tuple(map(tuple, stored["points"].tolist())),
        sources=sources_of(m_helpers(file, own), task.solver.folder),
    )
