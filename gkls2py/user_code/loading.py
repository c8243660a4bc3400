"""Loading a user's code as a problem or as a method, to run in this process."""

import pkgutil
import warnings
from typing import Any

from gkls2py import octave
from gkls2py.errors import InputError
from gkls2py.methods.contract import Method
from gkls2py.problems import Problem
from gkls2py.user_code import program
from gkls2py.user_code.function_method import Form, from_function
from gkls2py.user_code.python import PythonFile
from gkls2py.user_code.reference import Reference, split_reference

FORMS: dict[str, Form] = {"method": "custom method", "solve": "solver"}


def as_method(method: Any) -> Method:
    """Return the method for a Method, a user's function, an installed solver, or the name of a built-in one."""
    if isinstance(method, Method):
        return method
    if callable(method):
        return from_function(method, "custom method")
    if (
        isinstance(method, str)
        and (reference := split_reference(method))
        and reference.is_module
        and not reference.options
    ):
        return installed_method(str(reference.file), reference.function)
    from gkls2py.methods.registry import find  # It imports SciPy, which a user's solver may not need.

    return find(method)


def problem_in(reference: Reference, timeout: float, **known: Any) -> Problem:
    """Return the objective in a file. In Python it is the function `objective`, unless another is named."""
    if reference.language == "octave":
        return octave.objective(reference.file, timeout=timeout, **known)
    code = PythonFile(reference.file)
    with code:
        (function,) = code.function(reference.function or "objective").values()
    if isinstance(function, Problem):
        return function
    return Problem(code.wrapped(function), name=reference.file.stem, **known)


def method_in(reference: Reference, timeout: float) -> Method:
    """Return the method that a reference names. `timeout` limits the run of a .m file or a program."""
    if reference.language == "octave":
        return octave.algorithm(reference.file, timeout=timeout)
    if reference.language == "program":
        return program.method(reference.file, reference.options, timeout)
    if reference.is_module:
        return installed_method(str(reference.file), reference.function)
    with PythonFile(reference.file) as code:
        return python_method(code, reference.function, "custom method", code.wrapped)


def installed_method(module: str, function: str) -> Method:
    """Return a function of an installed module. It is a solver, unless its second parameter is x0."""
    try:
        found = pkgutil.resolve_name(f"{module}:{function}")
    except (ImportError, AttributeError) as error:
        raise InputError(
            f"Cannot load {module}:{function} ({error}). Install it, or write an option as name=value."
        ) from None
    return found if isinstance(found, Method) else from_function(found, "solver", function, is_stated=True)


def python_method(code: PythonFile, name: str, usual: Form, wrap: Any = lambda function: function) -> Method:
    """Return the named function of a file, or else its `solve` or `method`, whose name then states its form.

    Where a file has both, a campaign takes `solve` and everything else takes `method`. Users rely on both readings, so
    the caller gives its own as `usual`, and a warning says which function was taken.
    """
    if name:
        return from_function(wrap(code.function(name)[name]), usual, name)
    found = code.function(*sorted(FORMS, key=lambda key: FORMS[key] != usual))
    taken, *others = found
    if others:
        file = code.file.name
        message = f"{file} has both solve and method, and {taken} is taken. Write {file}:{others[0]} for the other."
        warnings.warn(message, stacklevel=2)
    return from_function(wrap(found[taken]), FORMS[taken], code.file.stem, is_stated=True)
