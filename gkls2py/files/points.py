"""This module reads points from any file. Its content decides the format, so that standard input works too."""

import gzip
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any

import numpy as np

from gkls2py.errors import InputError
from gkls2py.files import containers
from gkls2py.files.columns import Selection, given_columns
from gkls2py.files.mat import mat_variables
from gkls2py.files.octave_text import is_octave_text, octave_text_variables
from gkls2py.files.points_table import points_in_table
from gkls2py.files.table import text_rows
from gkls2py.files.text import copy_at_most, lines_of, opened
from gkls2py.files.variables import MAX_BYTES, Variable, choose
from gkls2py.support.arrays import Array, real_array

_HDF5 = b"\x89HDF\r\n"
_NPY = b"\x93NUMPY"


def read_points(source: str, dim: int, selection: Selection | None = None) -> Array:
    """Return the points of a file as an n x dim array."""
    name = "standard input" if source == "-" else source
    with ExitStack() as closing:
        file = closing.enter_context(opened(source, MAX_BYTES))
        try:
            return _read(_unzipped(file, name, closing), name, dim, selection or Selection(), closing)
        except (InputError, MemoryError, Warning):
            raise
        except Exception as error:  # Each library fails in its own ways on a damaged file.
            raise InputError(
                f"Cannot read {name} ({error}). Save it again as CSV, with numpy.save, or with save -v7."
            ) from None


def _start(file: IO[bytes]) -> bytes:
    file.seek(0)
    start = file.read(520)
    file.seek(0)
    return start


def _unzipped(file: IO[bytes], name: str, closing: ExitStack) -> IO[bytes]:
    if not _start(file).startswith(b"\x1f\x8b"):
        return file
    plain = closing.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    copy_at_most(gzip.GzipFile(fileobj=file), plain, MAX_BYTES, f"{name}, unpacked,")  # type: ignore[arg-type]
    return plain


def _variables(file: IO[bytes], name: str, closing: ExitStack) -> dict[str, Variable] | None:
    """Return a file's variables or sheets, or None if its format has no names."""
    start = _start(file)
    if _HDF5 in (start[:6], start[512:518]):
        return containers.hdf5_variables(file, name, closing)
    if start.startswith(b"Octave-1-"):
        return containers.through_octave(file, name, closing)
    if start.startswith(b"MATLAB ") or (name.lower().endswith(".mat") and b"\0\0" in start[:20]):
        return mat_variables(file)
    if start.startswith(b"PK\3\4"):
        return containers.zip_variables(file, name)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is in Excel's old or encrypted format. Save it as .xlsx or CSV.")
    return octave_text_variables(file, name) if not start.startswith(_NPY) and is_octave_text(file, name) else None


def _read(file: IO[bytes], name: str, dim: int, selection: Selection, closing: ExitStack) -> Array:
    """Return the points of a file that has named variables, a single array or a text table."""
    found: Any
    if (variables := _variables(file, name, closing)) is not None:
        found = choose(variables, selection.variable, name)
    elif selection.variable is not None:
        raise InputError(f"{name} has no named variables, so --variable does not apply. For columns, use --columns.")
    elif _start(file).startswith(_NPY):
        found = choose({"The array": containers.npy_variable(file)}, None, name)
    else:
        return points_in_table(*text_rows(lines_of(file, name), name), dim, selection, name)
    if isinstance(found, Iterator):
        return points_in_table(found, ";", dim, selection, name)
    return _points_in_array(found, dim, selection, name)


def _points_in_array(found: Any, dim: int, selection: Selection, name: str) -> Array:
    """Return an array as one point a row, after the transpose and the columns that the user has asked for."""
    if selection.header:
        raise InputError(f"{name} holds an array, which has no header. Leave out --header.")
    points = np.atleast_2d(real_array(f"The points in {name}", found))
    points = points.T if selection.transpose else points
    if selection.columns and points.ndim == 2:
        points = points[:, given_columns(selection.columns, [], points.shape[1], dim, name)]
    if points.shape[1:] != (dim,):
        cure = (
            "If each column is a point, give --transpose."
            if points.shape[:-1] == (dim,)
            else "Check --dim, or give --columns."
        )
        raise InputError(f"{name} holds an array of shape {points.shape}, but n x {dim} is needed. {cure}")
    return points
