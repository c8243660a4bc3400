"""This module writes results as text, .npy or .mat."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gkls2py.support.arrays import Array
from gkls2py.support.atomic import check_destination, replacing

RESULT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".npy", ".mat")


def text_lines(table: Array, separator: str) -> Iterator[str]:
    """Give one line for each row, with the shortest digits that read back as the same doubles."""
    for row in table:
        yield separator.join(map(repr, np.ravel(row).tolist())).replace("nan", "NaN").replace("inf", "Inf") + "\n"


def write_result(path: Path, result: Array) -> None:
    """Write an array in the format that the suffix names."""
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
