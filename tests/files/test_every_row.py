"""Every row of a table gives a result or a message."""

import re
import struct
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat

from gkls2py import GKLS, InputError, problems
from gkls2py.files.columns import Selection
from gkls2py.files.counts import read_counts
from gkls2py.files.points import read_points

LABELS = ("blue", "#ff0000", "#1 run", "#7", "# note", "%best", "#NV")
BAD_CELLS = ("NA", "#NV", "#ΤΙΜΗ!", "#¡VALOR!", "#N/A", "Pi/4", "Sqrt[2]/2", "#0.5", "% 0.5", "-")


def results_and_reported_lines(path):
    """Return the points, or None after an error, and the lines that any message names."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            points, messages = read_points(str(path), 2), []
        except InputError as error:
            points, messages = None, [str(error)]
    messages += [str(warning.message) for warning in caught if "read as data" not in str(warning.message)]
    lists = re.findall(r", lines? (\d+(?:, \d+)*)", " ".join(messages))
    return points, {int(number) for listed in lists for number in listed.split(", ")}


def test_results_and_reported_lines_equal_the_rows_written(rng, tmp_path):
    path = tmp_path / "points.csv"
    complete = 0
    for _ in range(600):
        separator = rng.choice([",", ";", "\t"])
        is_labelled, has_header = rng.random(2) < 0.5
        rows = [[f"{value:.3f}" for value in rng.uniform(0.01, 1, 2)] for _ in range(rng.integers(2, 7))]
        if rng.random() < 0.6:
            row = rows[rng.integers(len(rows))]
            for column in rng.choice(2, rng.integers(1, 3), replace=False):
                row[column] = rng.choice(BAD_CELLS)
        rows = [[rng.choice(LABELS), *row] for row in rows] if is_labelled else rows
        header = [["name", "x", "y"][not is_labelled :]] if is_labelled or has_header else []
        path.write_text("".join(separator.join(row) + "\n" for row in header + rows), encoding="utf-8")
        points, reported = results_and_reported_lines(path)
        if points is None:
            assert reported, path.read_text("utf-8")
        else:
            kept = [row[-2:] for line, row in enumerate(rows, len(header) + 1) if line not in reported]
            assert [[f"{value:.3f}" for value in point] for point in points] == kept, path.read_text("utf-8")
            complete += 1
    assert complete > 200


def test_a_count_of_a_method_whose_name_starts_with_a_hash(tmp_path):
    (tmp_path / "c.csv").write_text("method,class,function,trials\n#1 DIRECT,1,1,10\n# B,1,1,20\n")
    with (
        pytest.warns(UserWarning, match="line 2: read as data"),
        pytest.warns(UserWarning, match="line 3: passed over"),
    ):
        assert [count.method for count in read_counts(str(tmp_path / "c.csv"))] == ["#1 DIRECT"]


@pytest.mark.parametrize("rows", [[["=1/2", "=1/4"], [0.1, 0.2]], [["x", "y"], [0.1, 0.2], ["=A2+0.1", "=B2+0.1"]]])
def test_formulas_that_were_never_computed(rows, tmp_path):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "p.xlsx")
    with pytest.raises(InputError, match="has never been computed"):
        read_points(str(tmp_path / "p.xlsx"), 2)


@pytest.mark.parametrize("printed", [str, repr, lambda array: str(array.tolist())])
@pytest.mark.parametrize("shape", [(2,), (3, 2), (4, 30)])
def test_an_array_as_numpy_prints_it(printed, shape, rng, tmp_path):
    points = rng.integers(-8, 9, shape) / 8
    (tmp_path / "p.txt").write_text(printed(points))
    assert np.array_equal(read_points(str(tmp_path / "p.txt"), shape[-1]), np.atleast_2d(points))
    (tmp_path / "p.txt").write_text(printed(np.zeros((2000, 2))) if printed in (str, repr) else "[[0.5, 0.5], [0.5,")
    with pytest.raises(InputError, match="line"):
        read_points(str(tmp_path / "p.txt"), 2)


def element(kind, data):
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def test_the_last_variable_of_a_name_counts_and_objects_do_no_harm(tmp_path):
    path = tmp_path / "p.mat"
    savemat(path, {"P": [[0.5, 0.5]]}, do_compression=True)
    later = path.read_bytes()[128:]
    savemat(path, {"P": {"old": [[0.1, 0.2]]}})
    flags = [element(6, struct.pack("<II", array_class, 0)) for array_class in (17, 13)]
    handle = flags[1] + element(5, struct.pack("<ii", 1, 1)) + element(1, b"") + element(6, struct.pack("<I", 1))
    string = flags[0] + element(1, b"note") + element(1, b"MCOS") + element(1, b"string") + element(14, handle)
    path.write_bytes(path.read_bytes() + element(14, string) + later)
    assert read_points(str(path), 2, Selection(variable="P")).tolist() == [[0.5, 0.5]]
    with pytest.raises(InputError, match=r"holds P \(1 x 2 double\), note \(object\)\. "):
        read_points(str(path), 2)


def test_missing_entries_give_nan():
    f, points = GKLS(), np.array([[0.5, 0.25], [0.1, 0.2]])
    masked = np.ma.masked_equal(points, 0.1)
    nullable = pd.DataFrame([[0.5, 0.25], [None, 0.2]]).convert_dtypes()
    for given in (masked, list(masked), nullable):
        assert np.array_equal(f(given), [f(points[0]), np.nan], equal_nan=True)
    assert np.isnan(f(masked[1])) and np.isnan(f.gradient(masked)[1]).all()
    assert problems.formula("2.**x + 2.*y")([3, 1]) == 10
