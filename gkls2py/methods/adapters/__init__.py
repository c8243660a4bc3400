"""These adapters put an optimizer with a loop of its own, such as a user's function, under the driver."""
