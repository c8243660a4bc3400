"""The relay through which an algorithm in Octave evaluates a problem that lives in Python.

A call through oct2py costs milliseconds, so the algorithm runs inside one call and asks through a pair of named pipes.
A request is a code and a point, as doubles. The answer is 0 and then a value, a gradient or a Hessian, or else 1 if the
run is over. Octave then raises an error, so that the solver can clean up.
"""

import os
import select
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.errors import SetupError
from gkls2py.methods.solver_run import Finished
from gkls2py.octave.session import OctaveError, OctaveTimeoutError
from gkls2py.support.arrays import Array

PATIENCE = 100  # A solver that calls f this often after its run is ignoring the end, and loses its Octave.


class Relay:
    """A relay owns the two pipes, whose paths are in `names`. `answer` gets each request's code and point."""

    def __init__(self, dim: int, answer: Callable[[int, Array], Any]) -> None:
        if not hasattr(os, "mkfifo"):
            raise SetupError("Running a .m method on a Python problem needs named pipes: use Linux, macOS or WSL.")
        self.dim = dim
        self.answer = answer
        self.folder = tempfile.TemporaryDirectory()
        self.names = [str(Path(self.folder.name, name)) for name in ("requests", "answers")]
        for name in self.names:
            os.mkfifo(name)
        self.requests, self.answers = (os.open(name, os.O_RDWR | os.O_NONBLOCK) for name in self.names)
        self.received = self.unsent = b""
        self.refusals = 0

    def __enter__(self) -> "Relay":
        return self

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        """Close the pipes, and pass on the end of the run. An error in Octave after that is only its consequence."""
        os.close(self.requests)
        os.close(self.answers)
        self.folder.cleanup()
        if self.refusals and isinstance(error, OctaveTimeoutError):
            warnings.warn(f"The solver's clean-up was cut short. {error}", stacklevel=2)
        if self.refusals and isinstance(error, OctaveError | None):
            raise Finished from None

    def serve(self) -> None:
        """Pass on whatever is ready in either pipe. It never waits long, because Octave may have ended."""
        size = 8 * (1 + self.dim)
        readable, writable, _ = select.select([self.requests], [self.answers] if self.unsent else [], [], 0.005)
        if writable:
            self.unsent = self.unsent[os.write(self.answers, self.unsent) :]
        if readable:
            self.received += os.read(self.requests, size - len(self.received))
        if len(self.received) == size:
            request = np.frombuffer(self.received)
            self.received = b""
            self.unsent = self._reply(int(request[0]), request[1:].copy()).tobytes()

    def _reply(self, code: int, x: Array) -> Array:
        try:
            return np.append(0.0, np.ravel(self.answer(code, x), order="F"))
        except Finished:
            self.refusals += 1
            if self.refusals > PATIENCE:
                raise
            return np.ones(1)
