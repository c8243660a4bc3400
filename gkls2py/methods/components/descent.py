"""A line-search method joins a direction rule to a step rule, with restarts."""

import math
from dataclasses import dataclass

import numpy as np

from gkls2py.methods.components.directions import LastSearch, Steepest
from gkls2py.methods.components.line import Line, StepRule
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array


@dataclass
class Descent:
    """This makes one iteration of a line-search method: it chooses a direction, and searches along it.

    Attributes:
        restart: the period of restarts, or 0 for none.
        restart_offset: the restarts fall where the iteration count plus this is a multiple of the period.
        min_cosine: a direction must make a larger cosine than this with -g.
        idle: whether a refused direction costs an iteration, rather than being replaced at once.
        persist: whether a search that finds nothing leads to a restart, rather than to the end.
    """

    direction: Steepest
    search: StepRule
    restart: int = 0
    restart_offset: int = 1
    min_cosine: float = 0.0
    idle: bool = False
    persist: bool = True
    _last: LastSearch | None = None
    _forced: bool = False

    def descends(self, d: Array, g: Array) -> bool:
        """Say whether a direction leads downhill, at no greater angle to the steepest one than `min_cosine` allows."""
        slope = d @ g
        limit = self.min_cosine and self.min_cosine * math.sqrt(d @ d) * math.sqrt(g @ g)
        return bool(slope < -limit and (math.isfinite(slope) or np.isfinite(d).all()))

    def __call__(self, run: Run) -> Point | None:
        here = run.point
        d = None
        due = self._forced or (self.restart > 0 and (run.k + self.restart_offset) % self.restart == 0)
        self._forced = False
        if not due:
            d = self.direction.next(here, self._last) if self._last else self.direction.first(here)
        if not math.isfinite(here.g @ here.g) and not np.isfinite(here.g).all():
            raise Stop(Status.NOT_FINITE)
        if d is not None and not self.descends(d, here.g):
            if self.idle:
                self._forced = True
                return None
            d = None
        restarting = d is None
        if d is None:
            d = self.direction.restart(here)
            d = d if self.descends(d, here.g) else -here.g

        self._last = LastSearch(here, d)
        line = Line(here, d, self.direction.has_length and not restarting, run.decrease)
        try:
            point = self.search(line)
        except Stop as stop:
            if stop.status != Status.STALLED or restarting or not self.persist:
                raise
            self._forced = True
            return None
        self._forced = line.exhausted
        run.decrease = here.f - point.f
        return point
