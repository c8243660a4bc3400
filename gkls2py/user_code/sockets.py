"""Finding a folder for local sockets.

A socket's path may have only about 100 bytes, and batch systems set long TMPDIRs.
"""

import multiprocessing.util
import os
import tempfile

LONGEST_FOLDER = 50  # This leaves room for a scratch folder, multiprocessing's own folder in it, and a socket's name.


def short_temp_folder() -> str:
    """Return the usual folder for temporary files, or /tmp where that one is too long for a socket."""
    usual = tempfile.gettempdir()
    is_too_long = os.name == "posix" and len(os.fsencode(usual)) > LONGEST_FOLDER
    return "/tmp" if is_too_long and os.access("/tmp", os.W_OK) else usual


def keep_sockets_in(folder: str) -> None:
    """Have multiprocessing make its sockets below this folder, unless it has already chosen one."""
    usual, tempfile.tempdir = tempfile.tempdir, folder
    try:
        multiprocessing.util.get_temp_dir()
    finally:
        tempfile.tempdir = usual
