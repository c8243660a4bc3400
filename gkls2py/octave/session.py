"""The Octave session, which starts on first use, through oct2py."""

import atexit
import os
import shlex
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any

import psutil

from gkls2py.errors import InputError, SetupError, require_extra
from gkls2py.octave import distribution
from gkls2py.octave.program import CURE, octave_command
from gkls2py.octave.text import escaped, unescaped
from gkls2py.support.processes import descendants, end_processes

TIMEOUT = 60.0


class OctaveError(InputError):
    """The error for Octave code that raises an error, or ends Octave."""


class OctaveTimeoutError(OctaveError):
    """The error for Octave code that runs past its time limit."""


@contextmanager
def _environment(**settings: str) -> Iterator[None]:
    """Set the environment variables that oct2py reads as it starts, and then put all back. It also overwrites TERM."""
    before = {name: os.environ.get(name) for name in (*settings, "TERM")}
    os.environ.update(settings)
    try:
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name, None)
            if value is not None:
                os.environ[name] = value


@contextmanager
def _silence() -> Iterator[None]:
    """Keep oct2py from printing. It shows tracebacks, and its trial run of Octave writes straight to standard error."""
    saved = os.dup(2)
    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere), redirect_stderr(nowhere):
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)


def _oct2py_settings() -> dict[str, str]:
    """Return the environment variables that make oct2py start our Octave.

    On Windows oct2py leaves the quotes around a path in place, and then finds no such program. So a path that would
    need quotes, as one under Program Files does, is given as a bare name, with its folder first on the PATH.
    """
    program, *arguments = octave_command()
    settings = {}
    path = Path(program)
    program = path.as_posix()
    if shlex.quote(program) != program:
        settings["PATH"] = os.pathsep.join([str(path.absolute().parent), *os.get_exec_path()])
        program = path.name
    return {**settings, "OCTAVE_EXECUTABLE": shlex.join([program, *arguments])}


class _Session:
    """A session is one running Octave, with our .m files on its path."""

    def __init__(self) -> None:
        require_extra("octave", "oct2py")
        with _pool.starting, _environment(**_oct2py_settings()), _silence():
            import oct2py  # The import starts the session oct2py.octave, which is the user's and stays untouched.

            try:
                self.octave = oct2py.Oct2Py()
            except oct2py.Oct2PyError as error:
                raise SetupError(f"Octave did not start ({error}). {CURE}") from None
        # The bridge cannot unescape its own path before it is on the path, so that one goes as numbers.
        self.octave.eval(f"addpath(char({list(os.fsencode(distribution.BRIDGE))}));", nout=0, timeout=TIMEOUT)
        self.octave.feval("gkls2py_prepare", escaped(str(distribution.folder())), nout=0, timeout=TIMEOUT)
        # We ask oct2py for the process, because in a container the id that Octave itself reports is another's.
        self.process = psutil.Process(self.octave._engine.repl.child.pid)
        self.has_old_functions = False
        _pool.all.add(self)
        atexit.unregister(close)
        atexit.register(close)  # It is registered after oct2py's own hooks, so that it runs before them.

    def kill(self) -> None:
        if self.process.is_running():  # This also tells it from a later process with the same number.
            end_processes([*descendants(self.process.pid), self.process])

    def close(self) -> None:
        _pool.all.discard(self)
        with suppress(Exception):
            self.octave.exit()
        self.kill()


class _Pool:
    """A pool that keeps one Octave for call after call. Another starts only for a call while the first is busy."""

    def __init__(self) -> None:
        self.starting = threading.Lock()
        self.all: set[_Session] = set()
        self.idle: list[_Session] = []
        self.inherited: list[_Session] = []

    def disown(self) -> None:
        """Forget the parent's sessions after a fork. They stay referenced, as collecting one would close it."""
        self.inherited += self.all
        self.starting = threading.Lock()
        self.all = set()
        self.idle = []

    def take(self) -> _Session:
        with suppress(IndexError):
            while not (session := self.idle.pop()).process.is_running():
                session.close()
            return session
        return _Session()


_pool = _Pool()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.disown)


def close() -> None:
    """End Octave, if it runs. It also ends with Python, and starts again when needed."""
    _pool.idle.clear()
    for session in list(_pool.all):
        session.close()


def forget_functions() -> None:
    """Have every session read its .m files again. Octave goes by their dates, and misses quick or backdated edits."""
    for session in list(_pool.all):
        session.has_old_functions = True


def call(
    name: str,
    *arguments: Any,
    outputs: int = 1,
    timeout: float = TIMEOUT,
    file: Path | None = None,
    attend: Callable[[], None] | None = None,
) -> Any:
    """Call an Octave function. With a user's `file`, it runs in that file's folder, and errors name the file.

    `attend` is called again and again while Octave works, and should return within a moment.
    """
    culprit = f"{file}" if file else f"Octave's {name}"
    folder = file.resolve().parent if file else distribution.folder()
    session = _pool.take()
    request = escaped((str(folder), session.has_old_functions, name, outputs, *arguments))
    session.has_old_functions = False
    printed = deque[str](maxlen=3)
    reply = Future[Any]()

    def ask() -> None:
        try:
            answer = session.octave.feval("gkls2py_call", *request, nout=outputs + 1, stream_handler=printed.append)
            reply.set_result(answer)
        except BaseException as error:
            words = " ".join(printed).strip() or error
            reply.set_exception(
                OctaveError(f"{culprit} ended Octave or gave a result that Python cannot read: {words}")
            )

    # The call runs on a thread, because oct2py swallows Ctrl-C, and its own time-out is an interrupt that Octave code
    # can ignore.
    threading.Thread(target=ask, daemon=True).start()
    deadline = time.monotonic() + timeout
    try:
        while not reply.done():
            if time.monotonic() > deadline:
                raise OctaveTimeoutError(
                    f"{culprit} did not finish within {timeout:g} s. Look for an endless loop, or raise the time limit."
                )
            attend() if attend else wait([reply], 0.1)
        problem, *results = unescaped(reply.result())
    except BaseException:
        with _pool.starting, _silence():
            session.kill()
            wait([reply], 10)  # In place of a dead Octave, oct2py starts another, which has to be closed too.
            session.close()
        raise
    _pool.idle.append(session)
    if len(problem):
        raise OctaveError(f"{culprit} failed: {problem}")
    return results[0] if outputs == 1 else results
