"""The program optim works its example on this quadratic."""

import numpy as np

from gkls2py.problems.definition import Analytic
from gkls2py.support.arrays import Array


class Test1(Analytic):
    name = "test1"
    title = "test1"
    formula = "(x + y + 4)² + (x − 2y + 1)²"
    in_two_variables = "(x + y + 4)^2 + (x - 2*y + 1)^2"
    is_scalable = False
    mix = np.array([[1.0, 1.0], [1.0, -2.0]])
    shift = np.array([4.0, 1.0])

    def start(self) -> Array:
        return np.array([10.0, 10.0])

    def minimizers(self) -> Array:
        return np.array([-3.0, -1.0])

    def value(self, x: Array) -> Array:
        return ((x @ self.mix + self.shift) ** 2).sum(axis=-1)

    def gradient(self, x: Array) -> Array:
        return 2 * (x @ self.mix + self.shift) @ self.mix

    def diagonal(self, x: Array) -> Array:
        return np.zeros(x.shape) + np.array([4.0, 10.0])

    def couplings(self, x: Array) -> Array:
        return self.banded(x, -2.0)
