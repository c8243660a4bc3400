"""A user's .py or .m file as a problem or as a method, for the command line and the page."""

from pathlib import Path
from typing import Any

from gkls2py import octave
from gkls2py.files.python_source import blamed, load_function
from gkls2py.methods.contract import Method
from gkls2py.methods.registry import find
from gkls2py.methods.status import Stop
from gkls2py.problems import Problem


def problem_in(file: Path, name: str, timeout: float, **known: Any) -> Problem:
    if file.suffix == ".m":
        return octave.objective(file, timeout=timeout, **known)
    function = load_function(file, name or "objective")
    return function if isinstance(function, Problem) else Problem(blamed(function, file), name=file.stem, **known)


def method_in(file: Path, name: str, timeout: float) -> Method:
    if file.suffix == ".m":
        return octave.algorithm(file, timeout=timeout)
    function = blamed(load_function(file, name or "method"), file, passing=(Stop,))
    function.__name__ = name or file.stem
    return find(function)
