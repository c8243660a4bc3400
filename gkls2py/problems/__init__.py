"""A problem is a thing to minimize: a GKLS function, a classic test function, a formula or your own function."""

from gkls2py.problems.catalogue import get, names
from gkls2py.problems.formula import formula
from gkls2py.problems.problem import Problem

__all__ = ["Problem", "formula", "get", "names"]
