"""This package is the one way in for a user's code: Python files and functions, .m files, and programs."""
