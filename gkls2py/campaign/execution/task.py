"""A task is one piece of work for a host."""

import zlib
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from gkls2py.campaign.groups import Group
from gkls2py.campaign.plan import Options, Plan
from gkls2py.campaign.records import Outcome, RunKey
from gkls2py.campaign.solvers import Solver
from gkls2py.errors import InputError, SetupError
from gkls2py.user_code.python import explain, users_traceback


@dataclass(frozen=True)
class Task:
    """A run to make, with all that a host needs for it.

    Two further actions prepare a campaign. "check" only loads the solver, and "observe" makes a run that keeps its
    points.
    """

    solver: Solver
    key: RunKey
    group: Group
    options: Options
    usual_label: str
    action: Literal["run", "check", "observe"] = "run"

    @classmethod
    def of(cls, plan: Plan, solver: Solver, key: RunKey) -> "Task":
        group = key.group
        return cls(solver, key, plan.groups[group], plan.options_of(group), plan.settings_of(group).usual_label)

    def with_options(self, **changed: Any) -> "Task":
        return replace(self, options=replace(self.options, **changed))

    @property
    def seed(self) -> int:
        """The seed follows from what the run is, never from when or where it is made. All methods share it."""
        key = (self.options.seed, zlib.crc32(self.usual_label.encode()), self.key.function, self.key.repeat)
        return int(np.random.SeedSequence(key).generate_state(1)[0])

    @property
    def out_of_time(self) -> str:
        return f"It ran past the time limit of {self.options.time_limit:g} s."

    def failure(self, error: BaseException) -> Outcome:
        """Return the outcome of a run that raised this error. Its message is stored, and so is kept short."""
        message = str(error) if isinstance(error, InputError | SetupError) else explain(error, self.solver.path)
        return Outcome("error", message=message[:500], traceback=users_traceback(error))
