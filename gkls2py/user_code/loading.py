"""This module loads a user's file as a problem or as a method, for the command, campaigns and the workbench."""

import warnings
from pathlib import Path
from typing import Any

from gkls2py.methods.contract import Method
from gkls2py.octave import m_files
from gkls2py.problems import Problem
from gkls2py.user_code import program
from gkls2py.user_code.function_method import Form, from_function
from gkls2py.user_code.python import PythonFile
from gkls2py.user_code.reference import Reference

FORMS: dict[str, Form] = {"method": "custom method", "solve": "solver"}


def problem_in(reference: Reference, timeout: float, **known: Any) -> Problem:
    """Return the objective in a file. In Python it is the function `objective`, unless another is named."""
    file = reference.file
    if reference.language == "octave":
        return m_files.objective(file, timeout=timeout, **known)
    code = PythonFile(file)
    with code.entered():
        (function,) = code.function(reference.function or "objective").values()
    if isinstance(function, Problem):
        return function
    return Problem(code.wrapped(function, is_objective=True), name=file.stem, **known)


def method_in(reference: Reference, timeout: float) -> Method:
    """Return the method in a file, to run in this process. `timeout` limits the run of a .m file or a program."""
    if reference.language == "octave":
        return m_files.algorithm(reference.file, timeout=timeout)
    if reference.language == "program":
        return program.method(reference.file, reference.options, timeout)
    code = PythonFile(reference.file)
    with code.entered():
        function, form = chosen_function(code, reference.function, "custom method")
    return from_function(code.wrapped(function, is_objective=False), form, reference.function or reference.file.stem)


def chosen_function(code: PythonFile, name: str, usual: Form) -> tuple[Any, Form]:
    """Return the named function of a file, or else its `solve` or `method`, with the form to assume for it.

    Where a file has both, a campaign takes `solve` and everything else takes `method`. Users rely on both readings, so
    the caller gives its own as `usual`, and a warning says which function was taken.
    """
    if name:
        return code.function(name)[name], usual
    found = code.function(*sorted(FORMS, key=lambda key: FORMS[key] != usual))
    taken, *others = found
    if others:
        file = Path(code.file).name
        warnings.warn(
            f"{file} has both solve and method, and {taken} is taken. Write {file}:{others[0]} for the other.",
            stacklevel=2,
        )
    return found[taken], FORMS[taken]
