"""This solver for `gkls2py bench` samples the box, and then searches around the best sample with a shrinking step."""

import numpy as np


def solve(f, bounds, rng):
    low, high = np.transpose(bounds)
    while True:  # The campaign ends the run at the first hit, or at the budget.
        samples = rng.uniform(low, high, (20, len(low)))
        values = f(samples)
        x, best, step = samples[values.argmin()], values.min(), 0.1
        while step > 0.005:
            trial = np.clip(x + step * rng.normal(size=len(x)), low, high)
            value = f(trial)
            x, best, step = (trial, value, step * 1.5) if value < best else (x, best, step * 0.8)
