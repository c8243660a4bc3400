"""Rosenbrock's function is a curved valley, chained through all the variables."""

import numpy as np
from numpy import vecdot

from gkls2py.problems.definition import Analytic
from gkls2py.support.arrays import Array


class Rosenbrock(Analytic):
    name = "rosenbrock"
    title = "Rosenbrock"
    formula = "Σ 100 (x[i+1] − x[i]²)² + (1 − x[i])², for i = 1 to n − 1"
    in_two_variables = "100*(y - x^2)^2 + (1 - x)^2"
    box = (-2.0, 2.0)

    def start(self) -> Array:
        return np.zeros(self.n)

    def minimizers(self) -> Array:
        return np.ones(self.n)

    def value(self, x: Array) -> Array:
        bend = x[..., 1:] - x[..., :-1] ** 2
        gap = 1 - x[..., :-1]
        return 100 * vecdot(bend, bend) + vecdot(gap, gap)

    def gradient(self, x: Array) -> Array:
        head = x[..., :-1]
        g = np.zeros(x.shape)
        bend = x[..., 1:] - head**2
        g[..., :-1] = -400 * head * bend - 2 * (1 - head)
        g[..., 1:] += 200 * bend
        return g

    def diagonal(self, x: Array) -> Array:
        d = np.zeros(x.shape)
        d[..., :-1] = 1200 * x[..., :-1] ** 2 - 400 * x[..., 1:] + 2
        d[..., 1:] += 200
        return d

    def couplings(self, x: Array) -> Array:
        return self.banded(x, -400 * x[..., :-1])
