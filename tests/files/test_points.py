import numpy as np
import pytest

from gkls2py import InputError
from gkls2py.files.points import read_points

CLEAN = "0.5,-0.25\n1e-3,1\n"


def read(tmp_path, content):
    path = tmp_path / "points.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_points(str(path), 2)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "x;y\n0,5;-0,25\n\n1E-3;1\n;\n",
        "   5.0000000e-01  -2.5000000e-01\n   1.0000000e-03   1.0000000e+00\n",
        '"Größe","Höhe"\n"0,5","\u22120,25"\n"1e-3","1"'.replace("\u2212", "-").encode("cp1252"),
        "Trial points\nY\tX\n\u22120.25\t0.5\n1\t0.001\n",
        "# made by Octave\n% note\n0.5, -0.25,\n.001, +1,\n",
    ],
)
def test_files_as_people_save_them(content, tmp_path):
    assert np.array_equal(read(tmp_path, content), [[0.5, -0.25], [0.001, 1]])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("x,y\n0,0\n\n0.5\n", "line 4"),
        ("0,0\n0.5,abc\n", "line 2: 'abc' is not a number"),
        ("0.5,abc\n0,0\n", "line 1"),
        ("0.5;1\n0,5;1\n", "one decimal mark"),
        ("1,000\t2\n", "decimals or thousands"),
        ("0,0\n#DIV/0!,1\n", "line 2: '#DIV/0!'"),
        ("x,y\n", "no points"),
        (b"PK\3\4\0\0", "not a text file"),
        (b"\x93NUMPY broken", "numpy.save"),
    ],
)
def test_what_cannot_be_read_is_named(content, words, tmp_path):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)
