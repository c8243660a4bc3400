"""The GKLS engine: random sequence, generator, compiled evaluation and the GKLS class."""
