"""Points in, results out: text, .npy and .mat."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.arrays import Array, real_array
from gkls2py.errors import InputError
from gkls2py.files.atomic import check_destination, replacing
from gkls2py.files.text import decode_lines, read_bytes
from gkls2py.files.text_table import parse_points

MAX_BYTES = 2**30
RESULT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".npy", ".mat")


def read_points(source: str, dim: int, variable: str | None = None) -> Array:
    """An n x dim array. The content decides the format, so it works on standard input too."""
    data = read_bytes(source, MAX_BYTES)
    name = "standard input" if source == "-" else source
    if data.startswith(b"\x93NUMPY"):
        found = _load_npy(data, name)
    elif data.startswith(b"MATLAB ") or (name.lower().endswith(".mat") and b"\0\0" in data[:20]):
        found = _load_mat(data, name, variable)
    else:
        return parse_points(decode_lines(data, name), dim, name)
    points = np.atleast_2d(real_array(f"The points in {name}", found))
    if points.shape[1:] != (dim,):
        cure = "Transpose it: a point is a row." if points.shape[:-1] == (dim,) else "Check --dim."
        raise InputError(f"{name} holds an array of shape {points.shape}, but n x {dim} is needed. {cure}")
    return points


def _load_npy(data: bytes, name: str) -> Any:
    try:
        return np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged file can fail in many ways
        raise InputError(f"Cannot read {name} ({error}). Save a plain array of numbers with numpy.save.") from None


def _load_mat(data: bytes, name: str, variable: str | None) -> Any:
    from scipy.io import loadmat

    try:
        found = {key: value for key, value in loadmat(io.BytesIO(data)).items() if not key.startswith("__")}
    except Exception as error:
        raise InputError(f"Cannot read {name} ({error}). Save it with: save -v7 points.mat points") from None
    variable = variable or (next(iter(found)) if len(found) == 1 else "points")
    if variable not in found:
        raise InputError(f"{name} holds {', '.join(found) or 'no variables'}. Name the points with --variable.")
    value = found[variable]
    return value.toarray() if hasattr(value, "toarray") else value


def text_lines(table: Array, separator: str) -> Iterator[str]:
    """One line for each row, with the shortest digits that read back as the same doubles."""
    for row in table:
        yield separator.join(map(repr, np.ravel(row).tolist())).replace("nan", "NaN").replace("inf", "Inf") + "\n"


def write_result(path: Path, result: Array) -> None:
    form = check_destination(path, RESULT_SUFFIXES)
    with replacing(path) as file:
        if form == "npy":
            np.save(file, result)
        elif form == "mat":
            from scipy.io import savemat

            savemat(file, {"res": result})
        else:
            separator = {"csv": ",", "tsv": "\t"}.get(form, " ")
            file.writelines(line.encode() for line in text_lines(result, separator))
