"""Lets an algorithm that runs in Octave evaluate a problem that lives in Python.

A call through oct2py costs milliseconds, so the algorithm runs inside one call and asks through a pair of named pipes.
A request is a code and a point, as doubles; the answer is a value, a gradient or a Hessian.
"""

import os
import select
import tempfile
from pathlib import Path

import numpy as np

from gkls2py.arrays import Array
from gkls2py.errors import SetupError
from gkls2py.methods.driver import Run
from gkls2py.methods.objective import Point

COUNTED, NEXT_POINT = 10, 3  # the codes 0 to 2 are the order of a derivative


class Relay:
    def __init__(self, run: Run) -> None:
        if not hasattr(os, "mkfifo"):
            raise SetupError("Running a .m algorithm from Python needs named pipes: use Linux, macOS or WSL.")
        self.run, self.latest, self.started = run, run.point, False
        self.folder = tempfile.TemporaryDirectory()
        self.names = [str(Path(self.folder.name, name)) for name in ("requests", "answers")]
        for name in self.names:
            os.mkfifo(name)
        self.requests, self.answers = (os.open(name, os.O_RDWR | os.O_NONBLOCK) for name in self.names)
        self.received = self.unsent = b""

    def __enter__(self) -> "Relay":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self.requests)
        os.close(self.answers)
        self.folder.cleanup()

    def serve(self) -> None:
        """Move what can be moved, never waiting long: Octave may have ended."""
        size = 8 * (1 + self.run.dim)
        readable, writable, _ = select.select([self.requests], [self.answers] if self.unsent else [], [], 0.005)
        if writable:
            self.unsent = self.unsent[os.write(self.answers, self.unsent) :]
        if readable:
            self.received += os.read(self.requests, size - len(self.received))
        if len(self.received) == size:
            request, self.received = np.frombuffer(self.received), b""
            self.unsent = np.asarray(self.answer(int(request[0]), request[1:].copy()), dtype=float).tobytes("F")
        self.run.objective.check_time()

    def answer(self, code: int, x: Array) -> Array | float:
        run, objective = self.run, self.run.objective
        point = next((known for known in (self.latest, run.point) if np.array_equal(known.x, x)), Point(objective, x))
        self.latest = point
        if code >= COUNTED:
            name, evaluate = (("f", objective.value), ("g", objective.gradient), ("h", objective.hessian))[
                code - COUNTED
            ]
            setattr(point, name, evaluate(x))
            return getattr(point, name)
        if code == NEXT_POINT:
            if self.started:
                run.record(point)
            self.started = True
        elif code:
            return objective.problem.gradient(x) if code == 1 else objective.problem.hessian(x)
        return point.peek()
