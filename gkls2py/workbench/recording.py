"""A recording holds a run step by step: its point, what it sampled, and what the method held."""

import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from gkls2py.methods.driver import Run
from gkls2py.methods.sketch import Sketch
from gkls2py.problems.problem import Problem
from gkls2py.support.arrays import Array


class Frame(NamedTuple):
    """One step of a run. `trials` are the method's own. They and `num_samples` count from the run's start."""

    x: Array
    trials: int
    num_samples: int
    operation: str = ""
    sketch: Sketch | None = None


@dataclass
class Recording:
    """A watcher for the driver, which keeps a frame for each step and every point that was evaluated."""

    frames: list[Frame] = field(default_factory=list)
    samples: list[list[float]] = field(default_factory=list)
    _step: int = -1

    def recorded(self, problem: Problem) -> Problem:
        """Return a copy of the problem that notes each point whose value is asked for."""

        def noting(x: Array) -> Any:
            self.samples += x.reshape(-1, 2).tolist()
            return problem.fun(x)

        recorded = copy.copy(problem)
        recorded.fun = noting
        return recorded

    def __call__(self, run: Run) -> None:
        """Note a step. The driver calls this after each iteration, and once more when a method has set itself up."""
        x = self.frames.pop().x if run.k == self._step else run.point.x  # Step 0 stays at the start.
        self._step = run.k
        sketch = run.sketch(run) if run.sketch else None
        trials = run.objective.trials - run.check_nfev - run.check_njev
        self.frames.append(Frame(x, trials, len(self.samples), run.operation, sketch))

    def close(self, result: Any) -> None:
        """Make the last frame show the result, because a run can end within a step or go back to its best point."""
        last = self.frames[-1]
        trials = result.nfev + result.njev + result.nhev - result.check_nfev - result.check_njev
        ended = last._replace(x=result.x, trials=trials, num_samples=len(self.samples))
        if np.array_equal(last.x, result.x):
            self.frames[-1] = ended
        else:
            self.frames.append(ended._replace(operation="", sketch=None))

    @property
    def path(self) -> Array:
        return np.array([frame.x for frame in self.frames])
