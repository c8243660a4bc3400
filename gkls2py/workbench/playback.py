"""This module puts the runs into the form from which the browser draws any step, and the convergence plot."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from gkls2py.errors import InputError
from gkls2py.methods.running import minimize
from gkls2py.plots import COLOURS, HIGHEST
from gkls2py.problems.problem import Problem, known_minimum
from gkls2py.support.arrays import Array
from gkls2py.workbench.backend import FinishedRun, ListedRun
from gkls2py.workbench.ending import known_minimizer_at
from gkls2py.workbench.plugins import time_limit
from gkls2py.workbench.results import labels
from gkls2py.workbench.scene import json_list

MOST_DRAWN = {"samples": 30_000, "lines": 180_000, "dots": 30_000}  # At most this many points of one run are drawn.
FURTHER_VALUES = 300
PEN_UP = np.full((1, 2), np.nan)


def _layer(kind: str, by_step: Sequence[Any], lasts: bool) -> dict[str, Any]:
    """Return the points that all steps draw, with the end of each step's. They stay on show if `lasts` is set."""
    arrays = [np.reshape(points, (-1, 2)) for points in by_step]
    drawn = np.concatenate(arrays)[: MOST_DRAWN[kind]]
    ends = np.cumsum([len(array) for array in arrays]).tolist()
    return {"kind": kind, "x": json_list(drawn[:, 0]), "y": json_list(drawn[:, 1]), "ends": ends, "lasts": lasts}


def _layers(run: FinishedRun) -> list[dict[str, Any]]:
    """Return what a run draws beside its path: its method's lines and dots, and the points that it sampled."""
    frames = run.recording.frames
    samples = np.split(np.reshape(run.recording.samples, (-1, 2)), [frame.num_samples for frame in frames[:-1]])
    lines: list[Any] = [[] for _ in frames]
    dots: list[Any] = [[] for _ in frames]
    lasts = False
    for step, sketch in enumerate(frame.sketch for frame in frames):
        if sketch:
            dots[step] = sketch.dots
            lasts = sketch.lasts
        if sketch and sketch.lines:
            lines[step] = np.vstack([part for line in sketch.lines for part in (line, PEN_UP)])
    return [
        _layer("lines", lines, lasts),
        _layer("samples", samples, run.method.is_global),
        _layer("dots", dots, lasts),
    ]


def _values(run: FinishedRun) -> Array:
    """Return the values along the path. A global method has none at step 0, because it does not use its start."""
    values = np.where(abs(run.values) < HIGHEST, run.values, np.nan)
    if run.method.is_global and len(values) > 1:
        values[0] = np.nan
    return values


def _best_known(problem: Problem, runs: list[FinishedRun]) -> tuple[float, str]:
    """Return the best value that is known, and its name.

    Where no minimum is known, a search goes on from the best run's end. That run would otherwise be measured from
    itself, and seem to converge even if it had failed.
    """
    found = np.nanmin([np.inf, *(value for run in runs for value in _values(run))])
    known = known_minimum(problem)
    if known is not None and known <= found + 1e-12:
        return known, "global<br>minimum"
    if ends := [run.result for run in runs if np.isfinite(run.result.fun)]:
        start = min(ends, key=lambda result: result.fun).x
        with suppress(InputError), time_limit(problem.name):
            found = min(found, minimize(problem, start, "nelder-mead", maxfev=FURTHER_VALUES, tol=1e-12).fun)
    return found, "lowest<br>value found"


def _heights(run: FinishedRun, level: float) -> Array:
    """Return the values above a level. A failed run never gets the height 0, which would look like success."""
    heights = np.maximum(_values(run) - level, 0)
    return np.where(heights == 0, np.nan, heights) if run.has_failed else heights


def playback(problem: Problem, outcomes: list[ListedRun]) -> dict[str, Any]:
    """Return the runs as plain data for player.js and convergence.js."""
    made = [
        (o.run, label, colour) for o, label, colour in zip(outcomes, labels(outcomes), COLOURS, strict=False) if o.run
    ]
    lowest, lowest_name = _best_known(problem, [run for run, *_ in made])
    runs = []
    for run, label, colour in made:
        frames = run.recording.frames
        path = run.recording.path
        values = _values(run)
        reached = known_minimizer_at(problem, run.result.x)
        levels = {"own": lowest if reached is None else problem(reached), "lowest": lowest}
        runs.append(
            {
                "name": label,
                "colour": colour,
                "isGlobal": run.method.is_global,
                "hasFailed": run.has_failed,
                "x": json_list(path[:, 0]),
                "y": json_list(path[:, 1]),
                "z": json_list(values),
                "trials": [frame.trials for frame in frames],
                "notes": [frame.operation or (frame.sketch.name if frame.sketch else "") for frame in frames],
                "layers": _layers(run),
                "heights": {measure: json_list(_heights(run, level)) for measure, level in levels.items()},
            }
        )
    from_lowest = f"f − {lowest_name}"
    titles = {
        "own": from_lowest if problem.minimizers is None else "f − its minimum,<br>or best known",
        "lowest": from_lowest,
    }
    return {"runs": runs, "titles": titles}
