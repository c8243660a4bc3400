"""A direction rule says where to search from the current point."""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import blas

from gkls2py.methods.components.linear import ShiftedNewton, solve_definite
from gkls2py.methods.objective import Point
from gkls2py.methods.status import Status, Stop
from gkls2py.support.arrays import Array


class LastSearch(NamedTuple):
    """This is where the last line search started, and the direction that it took."""

    start: Point
    direction: Array


class Steepest:
    """The direction is -P g. P is the identity or, with scaling, the inverse of the Hessian's diagonal at a restart."""

    has_length = False  # This says whether a step of 1 along the direction is a good first try.
    uses_hessian = False
    reset = True  # This says whether a restart also forgets what the rule has learnt.

    def __init__(self, scaling: bool = False) -> None:
        self.scaling = scaling
        self.scale: Array | None = None

    def scaled(self, g: Array) -> Array:
        return g if self.scale is None else self.scale * g

    def restart(self, here: Point) -> Array:
        if self.scaling:
            curvature = here.objective.hessian_diagonal(here.x)
            # A variable without clear positive curvature keeps the scale 1.
            safe = np.isfinite(curvature) & (curvature > 1e-12)
            self.scale = 1 / np.where(safe, curvature, 1.0)
        return -self.scaled(here.g)

    def first(self, here: Point) -> Array | None:
        """Return the first direction, or None to begin with a restart."""
        return None

    def next(self, here: Point, last: LastSearch) -> Array | None:
        """Return the direction after a search, or None to ask for a restart."""
        return -self.scaled(here.g)


class FletcherReeves(Steepest):
    """The direction is -g + β d, where d is the last one and β = |g|² / |g_old|²."""

    def numerator(self, g: Array, old: Array, scaled: Array) -> float:
        return float(g @ scaled)

    def next(self, here: Point, last: LastSearch) -> Array:
        old = last.start.g
        scaled = self.scaled(here.g)
        direction = self.numerator(here.g, old, scaled) / (old @ self.scaled(old)) * last.direction
        direction -= scaled
        return direction


class PolakRibiere(FletcherReeves):
    """Here β = g'(g - g_old) / |g_old|². It falls to 0 when progress is poor, which acts as a restart."""

    def numerator(self, g: Array, old: Array, scaled: Array) -> float:
        return float((g - old) @ scaled)


class DFP(Steepest):
    """The direction is -H g, where H estimates the inverse Hessian by the update of Davidon, Fletcher and Powell.

    Only the lower triangle of H is kept, and BLAS updates it in place, so an iteration costs O(n²).
    """

    has_length = True

    def __init__(self, scaling: bool = False, any_curvature: bool = False) -> None:
        super().__init__(scaling)
        self.any_curvature = any_curvature
        self.inverse = np.empty((0, 0))

    def restart(self, here: Point) -> Array:
        direction = super().restart(here)
        if self.reset or self.scaling or not self.inverse.size:
            self.inverse = np.zeros((len(direction),) * 2, order="F")
            np.fill_diagonal(self.inverse, 1.0 if self.scale is None else self.scale)
        return direction

    def next(self, here: Point, last: LastSearch) -> Array:
        s = here.x - last.start.x
        y = here.g - last.start.g
        # Without positive curvature, an update would make H indefinite. The legacy presets update anyway.
        if (curvature := s @ y) > 0 or self.any_curvature:
            u = blas.dsymv(1.0, self.inverse, y, lower=True)
            self.update(s, u, curvature, y @ u)
        return blas.dsymv(-1.0, self.inverse, here.g, lower=True)

    def update(self, s: Array, u: Array, sy: Any, yu: Any) -> None:
        """Set H to H - u u' / (y'u) + s s' / (s'y), where s is the step, y the change in the gradient and u = H y."""
        blas.dsyr(-1 / yu, u, a=self.inverse, lower=True, overwrite_a=True)
        self.rescale(sy / yu)
        blas.dsyr(1 / sy, s, a=self.inverse, lower=True, overwrite_a=True)

    def rescale(self, factor: float) -> None:
        """Multiply H by a factor in the middle of the update. Only the self-scaling method does so."""
        pass


class SelfScalingDFP(DFP):
    """This is DFP with the old matrix multiplied by s'y / y'Hy before the new curvature is added."""

    def rescale(self, factor: float) -> None:
        self.inverse *= factor


class BFGS(DFP):
    """This is the update H + (1 + y'u / s'y) s s' / s'y - (s u' + u s') / s'y, written as one update of rank two."""

    def update(self, s: Array, u: Array, sy: Any, yu: Any) -> None:
        blas.dsyr2(1 / sy, s, 0.5 * (1 + yu / sy) * s - u, a=self.inverse, lower=True, overwrite_a=True)


class SizedBFGS(BFGS):
    """This is BFGS with the first matrix scaled to the curvature just met, so that a step of 1 is about right.

    The factor s'y / y'y is equation (6.20) of Nocedal and Wright.
    """

    def restart(self, here: Point) -> Array:
        self.unsized = not self.scaling and (self.reset or not self.inverse.size)
        return super().restart(here)

    def update(self, s: Array, u: Array, sy: Any, yu: Any) -> None:
        if self.unsized:
            self.inverse *= sy / yu
            self.unsized = False
            u = sy / yu * u
            yu = sy
        super().update(s, u, sy, yu)


class Newton(Steepest):
    """The direction is Newton's. An indefinite Hessian leads to a restart or, if `strict`, ends the run."""

    has_length = uses_hessian = True

    def __init__(self, scaling: bool = False, strict: bool = False) -> None:
        super().__init__(scaling)
        self.strict = strict

    def first(self, here: Point) -> Array | None:
        step = solve_definite(here.h, -here.g)
        if step is None and self.strict:
            raise Stop(Status.NOT_POSITIVE_DEFINITE)
        return step

    def next(self, here: Point, last: LastSearch) -> Array | None:
        return self.first(here)


class IndefiniteNewton(Newton):
    """The direction is Newton's for any regular Hessian, which need be neither definite nor symmetric."""

    def first(self, here: Point) -> Array | None:
        try:
            return np.linalg.solve(here.h.T, -here.g).astype(float)
        except np.linalg.LinAlgError:
            return None


class LevenbergMarquardt(Newton):
    """The direction is Newton's for the Hessian plus a multiple of the identity that makes it definite."""

    def __init__(self, scaling: bool = False, coarse: bool = False) -> None:
        super().__init__(scaling)
        self.shifted = ShiftedNewton(coarse)

    def first(self, here: Point) -> Array:
        return self.shifted(here.h, here.g)[1]
