"""A user's .py or .m file as a problem or as a method, for the command line and the page."""

from pathlib import Path
from typing import Any

from gkls2py import octave
from gkls2py.methods.adapters.user_function import Form, from_function
from gkls2py.methods.contract import Method
from gkls2py.methods.status import Stop
from gkls2py.problems import Problem
from gkls2py.user_code.python import blamed, load_function


def problem_in(file: Path, name: str, timeout: float, **known: Any) -> Problem:
    if file.suffix == ".m" or file.is_dir():
        return octave.objective(file, timeout=timeout, **known)
    _, function = load_function(file, name or "objective")
    return function if isinstance(function, Problem) else Problem(blamed(function, file), name=file.stem, **known)


def method_in(file: Path, name: str, timeout: float, usual: Form = "custom method", blame: bool = True) -> Method:
    """Without a name, a Python file's function is `method` or `solve`. `usual` settles what could be either form.

    With `blame`, its errors become messages that name the file.
    """
    if file.suffix == ".m":
        return octave.algorithm(file, timeout=timeout)
    forms: dict[str, Form] = {"method": "custom method", "solve": "solver"}
    names = [name] if name else sorted(forms, key=lambda key: forms[key] != usual)
    found, function = load_function(file, *names)
    if blame:
        function = blamed(function, file, passing=(Stop,))
    return from_function(function, usual if name else forms[found], name or file.stem)
