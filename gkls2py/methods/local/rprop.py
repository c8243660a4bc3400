"""RPROP gives each variable its own step size, and uses only the signs of the gradient.

An iteration costs one gradient, so it suits very many variables that are badly scaled but loosely coupled.
"""

import math

import numpy as np

from gkls2py.methods import citations
from gkls2py.methods.components import stop_rules
from gkls2py.methods.contract import Method
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.options import Option
from gkls2py.methods.status import Status, Stop

MAX_STEP = Option("max_step", math.inf, "The largest step size.", kind=float, low=0, strict=True, infinite=True)
MIN_STEP = Option("min_step", 0.0, "The smallest step size.", kind=float, low=0)
BACKTRACKING = Option("backtracking", False, "Whether a move is undone where it turned the gradient's sign.", kind=bool)
FIRST_STEP = Option("first_step", 0.1, "The step size that every variable starts with.", kind=float, low=0, strict=True)


class Rprop:
    """This makes one iteration, which moves each variable against the sign of its derivative."""

    def __init__(self, dim: int, step: float, max_step: float, min_step: float, backtracking: bool) -> None:
        self.max_step = max_step
        self.min_step = min_step
        self.backtracking = backtracking
        self.sizes = np.full(dim, step)
        self.move = np.zeros(dim)
        self.signs: np.ndarray | None = None

    def __call__(self, run: Run) -> Point:
        here, sizes = run.point, self.sizes
        signs = np.sign(here.g)
        agreement = signs * (signs if self.signs is None else self.signs)
        kept = agreement > 0
        turned = agreement < 0
        # A step grows while its derivative keeps its sign, and shrinks when that turns. The factors are the paper's.
        np.minimum(1.2 * sizes, self.max_step, out=sizes, where=kept)
        np.maximum(0.5 * sizes, self.min_step, out=sizes, where=turned)
        move = -signs * sizes
        if self.backtracking:
            move[turned] = -self.move[turned]
            signs[turned] = 0.0
        # Where the gradient is undefined, as outside a GKLS box, the move is halved until it lands inside.
        while not np.array_equal(x := here.x + move, here.x):
            point = Point(run.objective, x)
            if np.isfinite(point.g).all():
                self.signs = signs
                self.move = move
                return point
            move /= 2
            sizes /= 2
            if not np.isfinite(move).all():
                raise Stop(Status.UNBOUNDED)
        raise Stop(Status.STALLED)


def solve(run: Run, first_step: float, max_step: float, min_step: float, backtracking: bool) -> Status:
    run.iterate(Rprop(run.dim, first_step, max_step, min_step, backtracking), stop_rules.default_rules(run))


METHODS = [
    Method(
        name="rprop",
        summary="Signs of the gradient only; cheap steps, no line search.",
        citation=citations.RPROP,
        solve=solve,
        options=(FIRST_STEP, MAX_STEP, MIN_STEP, BACKTRACKING),
    )
]
