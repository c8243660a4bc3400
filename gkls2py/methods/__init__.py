"""Optimizers made of parts: one driver, direction rules, step rules, stop rules, and a registry of their presets."""
