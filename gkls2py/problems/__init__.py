"""Things to minimize: GKLS functions, classic test functions, typed formulas and your own callables."""

from gkls2py.problems.catalogue import get, names
from gkls2py.problems.formula import formula
from gkls2py.problems.problem import Problem

__all__ = ["Problem", "formula", "get", "names"]
