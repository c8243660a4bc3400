"""A task is one piece of work for a host."""

import zlib
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gkls2py.campaign.groups import Group
from gkls2py.campaign.plan import Options
from gkls2py.campaign.records import RunKey
from gkls2py.campaign.solvers import Solver


@dataclass(frozen=True)
class Task:
    """A task is a run to make.

    The action "check" only loads the solver, and "observe" makes a run that keeps its points.
    """

    solver: Solver
    key: RunKey
    group: Group
    options: Options
    action: Literal["run", "check", "observe"] = "run"

    @property
    def seed(self) -> int:
        """The seed follows from what the run is, never from when or where it runs. All methods share it."""
        key = (self.options.seed, zlib.crc32(self.key.group.encode()), self.key.function, self.key.repeat)
        return int(np.random.SeedSequence(key).generate_state(1)[0])

    @property
    def out_of_time(self) -> str:
        return f"It ran past the time limit of {self.options.time_limit:g} s."
