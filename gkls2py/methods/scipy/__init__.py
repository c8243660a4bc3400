"""SciPy's optimizers, declared as methods."""
