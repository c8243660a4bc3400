"""Nelder and Mead's method moves a simplex by reflecting its worst vertex through the others.

It only compares values, so it suits a rough function of up to about ten variables.
"""

import math

import numpy as np

from gkls2py.methods import citations
from gkls2py.methods.components import stop_rules
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.options import Option
from gkls2py.methods.sketch import Sketch
from gkls2py.methods.status import Status

REGULAR = Option("regular", True, "Whether the first simplex is regular, rather than right-angled.", kind=bool)


class NelderMead:
    """This is the simplex, with the usual factors: 1 to reflect, 2 to expand, and 1/2 to contract or shrink.

    The run's point is always its best vertex.
    """

    def __init__(self, run: Run, regular: bool = True) -> None:
        self.objective = run.objective
        self.regular = regular
        self.checked: Point | None = None
        self.rebuild(run, max(1.0, abs(run.point.x).max()))

    def rebuild(self, run: Run, edge: float) -> None:
        """Make a new simplex at the run's point, with edges of this length."""
        x = run.point.x
        n = run.dim
        own = edge
        other = 0.0
        if self.regular:
            # These offsets of Spendley, Hext and Himsworth make all edges equally long.
            own, other = (edge * (math.sqrt(n + 1) - 1 + extra) / (n * math.sqrt(2)) for extra in (n, 0))
        self.vertices = x + np.vstack([np.zeros(n), np.where(np.eye(n, dtype=bool), own, other)])
        self.values = np.array([self.objective.value_or_inf(vertex.copy()) for vertex in self.vertices])
        run.point.f = float(self.values[0])
        run.point = self.sort()

    def sort(self) -> Point:
        # Of two equal vertices, the later one comes first, as in optim.
        order = len(self.values) - 1 - np.argsort(self.values[::-1], kind="stable")
        self.vertices, self.values = self.vertices[order], self.values[order]
        return Point(self.objective, self.vertices[0].copy(), float(self.values[0]))

    def __call__(self, run: Run) -> Point:
        vertices = self.vertices
        values = self.values
        evaluate = self.objective.value_or_inf
        centre = vertices[:-1].mean(axis=0)
        new = 2 * centre - vertices[-1]
        value = evaluate(new)
        run.operation = "reflect"
        if value < values[0]:
            far = 2 * new - centre
            if (further := evaluate(far)) < values[0]:
                new = far
                value = further
                run.operation = "expand"
        elif not value < values[-2]:
            new = ((new if value < values[-1] else vertices[-1]) + centre) / 2
            value = evaluate(new)
            run.operation = "contract"
            if not value < values[-2]:
                vertices[1:] = (vertices[0] + vertices[1:]) / 2
                values[1:] = [evaluate(vertex.copy()) for vertex in vertices[1:]]
                run.operation = "shrink"
                return self.sort()
        vertices[-1] = new
        values[-1] = value
        return self.sort()

    def sketch(self, run: Run) -> Sketch:
        return Sketch("simplex", lines=[np.vstack([self.vertices, self.vertices[0]])])

    def is_small(self, run: Run) -> Status | None:
        best = self.vertices[0]
        size = abs(self.vertices - best).sum(axis=1).max() / max(1.0, abs(best).sum())
        return Status.SMALL_SIMPLEX if size <= run.tol else None

    def is_settled(self, run: Run) -> Status | None:
        """Return the status of a run that has converged, or else None.

        A simplex can collapse far from a minimum. So a small one is replaced by a fresh one, and the run has converged
        only if that collapses at the same place.
        """
        if not self.is_small(run):
            return None
        here = run.point
        before = self.checked  # This is where the simplex collapsed the last time.
        scale = max(1.0, abs(run.point.x).sum())
        if before and (not here.f < before.f or abs(here.x - before.x).sum() <= 10 * run.tol * scale):
            return Status.CONVERGED
        self.checked = here
        self.rebuild(run, max(1e-2, 10 * run.tol) * max(1.0, abs(here.x).max()))
        return None


def solve(run: Run, regular: bool) -> Status:
    simplex = NelderMead(run, regular)
    run.iterate(simplex, [stop_rules.finite_start, stop_rules.unbounded, simplex.is_settled])


METHODS = [
    Method(
        name="nelder-mead",
        summary="A simplex; for rough functions of a few variables.",
        citation=citations.NELDER_MEAD,
        solve=solve,
        options=(REGULAR,),
        uses="values",
        matrices=4,
        tol=1e-8,
    )
]
