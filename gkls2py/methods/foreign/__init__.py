"""Optimizers that others wrote, SciPy's and the user's, adapted to the contract."""
