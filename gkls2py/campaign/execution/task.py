"""One piece of work for a worker."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gkls2py.campaign.groups import Group
from gkls2py.campaign.plan import Options, Plan
from gkls2py.campaign.records import RunKey
from gkls2py.campaign.solvers import Solver


@dataclass(frozen=True)
class Task:
    """To "check" is only to load the solver. To "observe" is a run without hits that keeps its points."""

    solver: Solver
    key: RunKey
    group: Group
    options: Options
    action: Literal["run", "check", "observe"] = "run"

    @property
    def seed(self) -> int:
        """From what the run is, never from when or where it runs. Methods share it, so they share their starts."""
        key = (self.options.seed, zlib.crc32(self.key.group.encode()), self.key.function, self.key.repeat)
        return int(np.random.SeedSequence(key).generate_state(1)[0])


def tasks(plan: Plan, groups: Iterable[str], solvers: list[Solver]) -> Iterator[Task]:
    for label in groups:
        for solver in solvers:
            repeats, functions = plan.shape(label, solver.label)
            for repeat in range(repeats):
                for function in functions:
                    yield Task(solver, RunKey(label, solver.label, function, repeat), plan.groups[label], plan.options)
