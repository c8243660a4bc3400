"""This package has the optimizers, the driver that runs them, and the registry that finds them."""
