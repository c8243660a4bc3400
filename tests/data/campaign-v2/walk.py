import numpy as np
from steps import STEP


def solve(f, bounds, rng):
    x = np.zeros(len(bounds))
    for _ in range(2000):
        x = np.clip(x + STEP * rng.normal(size=len(x)), -1, 1)
        f(x)
