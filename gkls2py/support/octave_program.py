"""This module finds Octave."""

import os
import shlex
import shutil
import sys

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
