"""RPROP: each variable has its own step size, and only the signs of the gradient are used."""

import numpy as np

from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop


class Rprop:
    def __init__(self, dim: int, step: float, max_step: float, min_step: float, backtracking: bool) -> None:
        self.max_step, self.min_step, self.backtracking = max_step, min_step, backtracking
        self.sizes, self.move = np.full(dim, step), np.zeros(dim)
        self.signs: np.ndarray | None = None

    def __call__(self, run: Run) -> Point:
        here, sizes = run.point, self.sizes
        signs = np.sign(here.g)
        agreement = signs * (signs if self.signs is None else self.signs)
        kept, turned = agreement > 0, agreement < 0
        np.minimum(1.2 * sizes, self.max_step, out=sizes, where=kept)
        np.maximum(0.5 * sizes, self.min_step, out=sizes, where=turned)
        move = -signs * sizes
        if self.backtracking:
            move[turned], signs[turned] = -self.move[turned], 0.0
        # Where the gradient is undefined, as outside a GKLS box, the move is halved until it lands inside.
        while not np.array_equal(x := here.x + move, here.x):
            point = Point(run.objective, x)
            if np.isfinite(point.g).all():
                self.signs, self.move = signs, move
                return point
            move /= 2
            sizes /= 2
            if not np.isfinite(move).all():
                raise Stop(Status.UNBOUNDED)
        raise Stop(Status.STALLED)
