"""The bridge to Octave: the .m files, and users' own .m files run from Python."""

from gkls2py.octave.distribution import folder
from gkls2py.octave.m_files import algorithm, objective
from gkls2py.octave.session import close

__all__ = ["algorithm", "close", "folder", "objective"]
