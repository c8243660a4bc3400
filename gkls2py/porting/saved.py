"""Reading the variables of a .mat file in their plain form."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gkls2py.errors import InputError
from gkls2py.files.mat import NUMBER_TYPES, mat_contents
from gkls2py.files.text import opened
from gkls2py.files.variables import MAX_BYTES
from gkls2py.porting.values import DEEPEST, Opaque, cells_of

OPAQUE_FIELD = "gkls2py_opaque"  # A struct with this one field stands for what Octave could not save.


def saved_variables(path: Path, decode: Callable[[str], str] = str) -> dict[str, Any]:
    """Return the variables of a MATLAB file of any version. `decode` is applied to each text of versions 4 to 7."""
    with opened(path, MAX_BYTES) as file:
        try:
            if file.read(10) == b"MATLAB 7.3":
                import h5py

                with h5py.File(file, "r") as root:
                    return {name: _from_hdf5(member, 0) for name, member in root.items() if not name.startswith("#")}
            return {name: _from_scipy(value, decode) for name, value in mat_contents(file).items()}
        except Exception as error:  # The libraries raise errors of many types for a damaged file.
            raise InputError(
                f"Cannot read {path} as a MATLAB file ({error}). Save the variables again with: save -v7 old.mat"
            ) from None


def _from_scipy(value: Any, decode: Callable[[str], str]) -> Any:
    if hasattr(value, "toarray"):
        return value.toarray()
    if type(value) is not np.ndarray:  # SciPy gives function handles and objects as subclasses.
        return Opaque("function or object")
    if value.dtype.kind == "U":
        rows = [decode(str(row)) for row in value.flat]
        return cells_of([row.rstrip() for row in rows], (len(rows), 1)) if len(rows) > 1 else "".join(rows)
    if value.dtype.names == (OPAQUE_FIELD,):
        return Opaque(str(value[OPAQUE_FIELD].item().item()))
    if names := value.dtype.names:
        structs = [{name: _from_scipy(item[name], decode) for name in names} for item in value.flat]
        return structs[0] if len(structs) == 1 else cells_of(structs, value.shape)
    if value.dtype == object:
        if value.size == 1 and value.item() is None:  # This is a struct without fields.
            return {}
        return cells_of([_from_scipy(item, decode) for item in value.flat], value.shape)
    return value


def _from_hdf5(member: Any, depth: int) -> Any:
    """Return a variable of a file of version 7.3, which holds each array with its axes reversed."""
    kind = np.bytes_(member.attrs.get("MATLAB_class", b"cell")).decode()
    if depth > DEEPEST or kind not in (*NUMBER_TYPES, "char", "cell", "struct") or "MATLAB_sparse" in member.attrs:
        return Opaque(f"sparse {kind}" if "MATLAB_sparse" in member.attrs else kind)
    if "MATLAB_empty" in member.attrs:
        return "" if kind == "char" else np.empty((0, 0))
    if kind == "struct":
        fields = {name: _from_hdf5(field, depth + 1) for name, field in member.items()}
        if not fields or all("MATLAB_class" in field.attrs for field in member.values()):
            return fields
        shape = next(iter(fields.values())).shape  # Each field of a struct array is an array of references.
        return cells_of([{name: cells[index] for name, cells in fields.items()} for index in np.ndindex(shape)], shape)
    array = np.transpose(member)
    if kind == "cell":
        return cells_of([_from_hdf5(member.file[reference], depth + 1) for reference in array.flat], array.shape)
    if kind == "char":
        rows = [row.astype("<u2").tobytes().decode("utf-16-le") for row in array]
        return rows[0] if len(rows) == 1 else cells_of([row.rstrip() for row in rows], (len(rows), 1))
    return array["real"] + 1j * array["imag"] if array.dtype.names else array
