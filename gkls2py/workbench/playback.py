"""The runs in the form from which the browser draws any step, and the convergence plot."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gkls2py.plots import COLOURS, HIGHEST
from gkls2py.problems.problem import Problem, known_minimum
from gkls2py.support.arrays import Array
from gkls2py.workbench.ending import NEAR
from gkls2py.workbench.lab import Finished, Outcome
from gkls2py.workbench.results import labels
from gkls2py.workbench.scene import plain

MOST_DRAWN = {"samples": 30_000, "lines": 180_000, "dots": 30_000}  # points of one run
PEN_UP = np.full((1, 2), np.nan)


def _layer(kind: str, by_step: Sequence[Any], lasts: bool) -> dict[str, Any]:
    """The points of step k end at ends[k]. They begin at 0 if they last, and otherwise at ends[k - 1]."""
    arrays = [np.reshape(points, (-1, 2)) for points in by_step]
    drawn = np.concatenate(arrays)[: MOST_DRAWN[kind]]
    ends = np.cumsum([len(array) for array in arrays]).tolist()
    return {"kind": kind, "x": plain(drawn[:, 0]), "y": plain(drawn[:, 1]), "ends": ends, "lasts": lasts}


def _layers(run: Finished) -> list[dict[str, Any]]:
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


def _values(run: Finished) -> Array:
    """A global method has none until its first sample, because its start is only a formality."""
    values = np.where(abs(run.values) < HIGHEST, run.values, np.nan)
    if run.method.is_global and len(values) > 1:
        values[0] = np.nan
    return values


def _own_limit(problem: Problem, run: Finished) -> float:
    """The minimum at which it ended, where that is known, and otherwise its lowest value."""
    lowest = np.nanmin([np.inf, *_values(run)])
    if run.ending.is_minimum and problem.minimizers is not None:
        nearest = problem.minimizers[np.linalg.norm(problem.minimizers - run.result.x, axis=1).argmin()]
        if np.linalg.norm(nearest - run.result.x) < NEAR * max(1.0, abs(nearest).max()):
            return min(lowest, problem(nearest))
    return lowest


def playback(problem: Problem, outcomes: list[Outcome]) -> dict[str, Any]:
    made = [
        (o.run, label, colour) for o, label, colour in zip(outcomes, labels(outcomes), COLOURS, strict=False) if o.run
    ]
    found = np.nanmin([np.inf, *(value for run, *_ in made for value in _values(run))])
    known = known_minimum(problem)
    if known is not None and known <= found + 1e-12:
        lowest = known
        lowest_name = "global minimum"
    else:
        lowest = found
        lowest_name = "lowest value found"
    runs = []
    for run, label, colour in made:
        frames = run.recording.frames
        path = run.recording.path
        values = _values(run)
        limits = {"own": _own_limit(problem, run), "lowest": lowest}
        runs.append(
            {
                "name": label,
                "colour": colour,
                "isGlobal": run.method.is_global,
                "x": plain(path[:, 0]),
                "y": plain(path[:, 1]),
                "z": plain(values),
                "trials": [frame.trials for frame in frames],
                "notes": [frame.operation or (frame.sketch.name if frame.sketch else "") for frame in frames],
                "layers": _layers(run),
                "heights": {measure: plain(np.maximum(values - limit, 0)) for measure, limit in limits.items()},
            }
        )
    titles = {
        "own": "f − the run's own limit",
        "lowest": f"f − {lowest_name}",
    }
    return {"runs": runs, "titles": titles}
