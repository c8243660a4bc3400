"""This package declares SciPy's optimizers as methods."""
