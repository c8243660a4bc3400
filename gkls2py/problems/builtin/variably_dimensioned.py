"""The variably dimensioned function is a round bowl with one very steep direction."""

from typing import ClassVar

import numpy as np
from numpy import vecdot

from gkls2py.problems.definition import Analytic, outer
from gkls2py.support.arrays import Array


class VariablyDimensioned(Analytic):
    """The function is |x - centre|² + S² + S⁴, where S is a weighted sum of x - centre."""

    name = "variably_dimensioned"
    title = "Variably dimensioned"
    formula = "Σ (x[i] − 1)² + S² + S⁴, with S = Σ i (x[i] − 1)"
    in_two_variables = "(x - 1)^2 + (y - 1)^2 + (x + 2*y - 3)^2 + (x + 2*y - 3)^4"
    aliases: ClassVar[tuple[str, ...]] = ("variably",)
    box = (-2.0, 3.0)
    centre = 1.0
    weight = 1.0

    def start(self) -> Array:
        return 1 - (self.i - 1) / self.n

    def minimizers(self) -> Array:
        return np.full(self.n, self.centre)

    def _sum(self, x: Array) -> Array:
        return self.weight * vecdot(x - self.centre, self.i)

    def value(self, x: Array) -> Array:
        d = x - self.centre
        s = self._sum(x)
        return vecdot(d, d) + s**2 + s**4

    def gradient(self, x: Array) -> Array:
        s = self._sum(x)[..., None]
        return 2 * (x - self.centre) + self.weight * (2 * s + 4 * s**3) * self.i

    def _curvature(self, x: Array) -> Array:
        return self.weight**2 * (2 + 12 * self._sum(x)[..., None] ** 2) * self.i

    def diagonal(self, x: Array) -> Array:
        return 2 + self._curvature(x) * self.i

    def couplings(self, x: Array) -> Array:
        return outer(self._curvature(x), self.i)
