"""This package has the legacy MATLAB names, with their rules and layouts, on top of gkls2py."""

from matlab_compat._calls import gkls2matlab, gkls2matlab2

__all__ = ["gkls2matlab", "gkls2matlab2"]
