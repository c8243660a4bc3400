"""Finding Octave, and running it once for a piece of code."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gkls2py.errors import SetupError

_HOW_TO_INSTALL = {
    "win32": "with the installer from octave.org",
    "darwin": "with: brew install octave",
}.get(sys.platform, "with your package manager (apt, dnf, pacman, or conda from conda-forge)")
CURE = f"Install Octave {_HOW_TO_INSTALL}, or set OCTAVE_EXECUTABLE to the path of octave-cli."


def octave_command() -> list[str]:
    """Return the command that starts Octave.

    OCTAVE_EXECUTABLE may hold a path, even one with spaces, or a command such as `flatpak run org.octave.Octave`.
    """
    given = os.environ.get("OCTAVE_EXECUTABLE", "").strip()
    # Windows's cmd.exe keeps the quotes of `set`.
    for name in [given.strip('"')] if given else ["octave-cli", "octave"]:
        if path := shutil.which(name):
            return [path]
    try:
        words = shlex.split(given)
    except ValueError:
        words = []
    if not words or not shutil.which(words[0]):
        raise SetupError(f"Octave was not found{f' at {given}' if given else ''}. {CURE}")
    return words


def start_octave(code: str, folder: Path, names: Mapping[str, object], startup: bool = False, **streams: Any) -> Any:
    """Start an Octave that runs `code` in a folder and exits, and return its process.

    File names and other text of a user's reach the code as the environment variables in `names`, so that they are never
    parsed. `startup` says whether Octave reads the user's startup files, and `streams` go to subprocess.Popen.
    """
    command = [*octave_command(), "--quiet", "--no-window-system", *([] if startup else ["--norc"]), "--eval", code]
    environment = os.environ | {name: str(value) for name, value in names.items()}
    return subprocess.Popen(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, **streams)


def run_octave(code: str, folder: Path, names: Mapping[str, object]) -> subprocess.CompletedProcess[str]:
    """Run code as `start_octave` does, for at most ten minutes, and return its status and its output."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", "errors": "replace"}
    with start_octave(code, folder, names, False, **pipes) as process:
        try:
            output, errors = process.communicate(timeout=600)
        except subprocess.TimeoutExpired:
            raise SetupError(f"Octave did not finish within ten minutes. {CURE}") from None
        finally:
            process.kill()
    return subprocess.CompletedProcess(process.args, process.returncode, output, errors)
