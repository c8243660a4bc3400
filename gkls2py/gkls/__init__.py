"""This package is the engine. It has the random sequence, the generator, the kernels and the class GKLS."""
