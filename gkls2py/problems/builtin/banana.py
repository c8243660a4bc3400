"""This is Rosenbrock's function in two variables, from its classic start."""

import numpy as np

from gkls2py.problems.builtin.rosenbrock import Rosenbrock
from gkls2py.support.arrays import Array


class Banana(Rosenbrock):
    name = "banana"
    title = "Banana"
    formula = "100 (y − x²)² + (1 − x)²"
    in_two_variables = "100*(y - x^2)^2 + (1 - x)^2"
    is_scalable = False

    def start(self) -> Array:
        return np.array([-1.2, 1.0])
