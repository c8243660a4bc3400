"""These presets repeat the three legacy programs, with their own stop rules and counts of evaluations."""
