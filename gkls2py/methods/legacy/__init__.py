"""The three legacy programs, as presets of the same parts, with their own stop rules and evaluation counts."""
