"""The solver of the stored campaign beside it. Its bytes are part of that campaign, so it is never edited."""


def solve(f, bounds, rng):
    while True:
        f(rng.uniform(-1, 1, (50, len(bounds))))
