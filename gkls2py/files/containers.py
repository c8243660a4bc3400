"""The variables of .npz, HDF5, Excel and binary Octave files, loading each library only if needed."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from gkls2py.errors import InputError, SetupError
from gkls2py.files.mat import NUMBER_TYPES
from gkls2py.files.octave_text import octave_text_variables
from gkls2py.files.table import Row
from gkls2py.files.text import too_large
from gkls2py.files.variables import MAX_BYTES, Variable
from gkls2py.octave.program import octave_command, run_octave

_TO_TEXT = (
    "saved = load(getenv('GKLS2PY_FROM')); save_precision(17); save('-text', getenv('GKLS2PY_TO'), '-struct', 'saved')"
)


def zip_variables(file: IO[bytes], name: str) -> dict[str, Variable]:
    archive = zipfile.ZipFile(file)
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise too_large(f"{name}, unpacked,", MAX_BYTES)
    if "xl/workbook.xml" in archive.namelist():
        return sheets(file)
    if not all(member.endswith(".npy") for member in archive.namelist()):
        raise InputError(f"{name} is a zip archive, but neither .npz nor .xlsx. Unpack it, or save it as CSV.")
    return {member.removesuffix(".npy"): npy_variable(archive.open(member)) for member in archive.namelist()}


def npy_variable(file: IO[bytes]) -> Variable:
    npy = np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    file.seek(0)
    return Variable(dtype.name, partial(npy.read_array, file) if dtype.kind in "fiub" else None, shape)


def sheets(file: IO[bytes]) -> dict[str, Variable]:
    """Return the sheets that hold anything. A formula that was never computed is given as its text."""
    from openpyxl import load_workbook

    # Some libraries store 0 for each formula, and ask the spreadsheet program to calculate when it opens the file.
    zero_is_a_stand_in = b'fullCalcOnLoad="1"' in zipfile.ZipFile(file).read("xl/workbook.xml")

    def cells_of(book: Any, title: str) -> Iterator[tuple[int, Any]]:
        book[title].reset_dimensions()  # Some programs write wrong ones, which would hide rows.
        yield from enumerate(book[title].iter_rows(), 1)

    def shown(cell: Any, result: Any) -> str:
        is_uncomputed = result.data_type == "n" and (result.value is None or (result.value == 0 and zero_is_a_stand_in))
        if cell.data_type == "f" and is_uncomputed:
            return str(getattr(cell.value, "text", None) or cell.value)
        return "" if result.value is None else str(result.value).strip()

    def rows(title: str) -> Iterator[Row]:
        computed = cells_of(with_results, title)  # It is read only as far as there are formulas.
        for number, cells in cells_of(with_formulas, title):
            has_formula = any(cell.data_type == "f" for cell in cells)
            results = next(row for line, row in computed if line == number) if has_formula else cells
            yield Row(number, list(map(shown, cells, results)) or [""], is_padded=True)

    with_formulas = load_workbook(file, read_only=True)
    with_results = load_workbook(file, read_only=True, data_only=True)
    used = [sheet.title for sheet in with_formulas.worksheets if any(any(row.cells) for row in rows(sheet.title))]
    return {title: Variable("sheet", partial(rows, title)) for title in used}


def hdf5_variables(file: IO[bytes], name: str, closing: ExitStack) -> dict[str, Variable]:
    """Return the variables of an HDF5 file that MATLAB or Octave wrote. `closing` keeps it open for the caller."""
    import h5py

    root = closing.enter_context(h5py.File(file, "r"))
    if any("OCTAVE_NEW_FORMAT" in member.attrs for member in root.values()):
        return through_octave(file, name, closing)
    variables = dict(_matlab_members(root, ""))
    if root.keys() and not variables:
        raise InputError(
            f"{name} is an HDF5 file that neither MATLAB nor Octave wrote. Save the points as .npy or CSV."
        )
    return variables


def _matlab_members(group: Any, prefix: str) -> Iterator[tuple[str, Variable]]:
    """Give the variables in a group of a MATLAB file of version 7.3. HDF5 holds each array with its axes reversed."""
    for key, member in group.items():
        if key.startswith("#") or "MATLAB_class" not in member.attrs:
            continue
        kind = np.bytes_(member.attrs["MATLAB_class"]).decode()
        if kind not in NUMBER_TYPES or "MATLAB_empty" in member.attrs:
            yield prefix + key, Variable(f"empty {kind}" if "MATLAB_empty" in member.attrs else kind)
            if kind == "struct" and hasattr(member, "items") and prefix.count(".") < 20:
                yield from _matlab_members(member, f"{prefix}{key}.")
        elif "MATLAB_sparse" in member.attrs:
            shape = int(member.attrs["MATLAB_sparse"]), len(member["jc"]) - 1
            yield prefix + key, Variable("sparse", partial(_sparse, member, shape), shape)
        elif member.dtype.names:
            yield prefix + key, Variable(f"complex {kind}", None, member.shape[::-1])
        else:
            yield prefix + key, Variable(kind, partial(np.transpose, member), member.shape[::-1])


def _sparse(group: Any, shape: tuple[int, int]) -> Any:
    from scipy.sparse import csc_array

    return csc_array(tuple(np.array(group[key]) for key in ("data", "ir", "jc")) if "data" in group else shape, shape)


def through_octave(file: IO[bytes], name: str, closing: ExitStack) -> dict[str, Variable]:
    """Return the variables of a binary Octave file. Only Octave reads those, so it saves the file again as text."""
    try:
        octave_command()
    except SetupError:
        raise InputError(
            f"{name} is in a binary format that only Octave reads, and Octave was not found. Install it, or save the "
            "points again in Octave with: save -v7 points.mat points"
        ) from None
    folder = Path(closing.enter_context(tempfile.TemporaryDirectory()))
    file.seek(0)
    with (folder / "given").open("wb") as copy:
        shutil.copyfileobj(file, copy)
    done = run_octave(_TO_TEXT, folder, {"GKLS2PY_FROM": folder / "given", "GKLS2PY_TO": folder / "text"})
    if done.returncode:
        raise ValueError(done.stderr.strip().partition("\n")[0])
    return octave_text_variables(closing.enter_context((folder / "text").open("rb")), name)
