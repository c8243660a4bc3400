"""Optimizers: the contract that each one declares, the driver that runs them, and the registry that finds them."""
