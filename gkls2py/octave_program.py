"""Finds Octave."""

import os
import shlex
import shutil

from gkls2py.errors import SetupError

CURE = "Install it (sudo apt-get install octave, brew install octave), or set OCTAVE_EXECUTABLE to its path."


def octave_command() -> list[str]:
    """OCTAVE_EXECUTABLE is a path, which may hold spaces, or else a command such as `flatpak run org.octave.Octave`."""
    given = os.environ.get("OCTAVE_EXECUTABLE", "").strip()
    for name in [given] if given else ["octave-cli", "octave"]:
        if path := shutil.which(name):
            return [path]
    try:
        words = shlex.split(given)
    except ValueError:
        words = []
    if not words or not shutil.which(words[0]):
        raise SetupError(f"Octave was not found{f' at {given}' if given else ''}. {CURE}")
    return words
