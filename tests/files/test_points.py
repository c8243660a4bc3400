import numpy as np
import pandas as pd
import pytest

from gkls2py import InputError
from gkls2py.files import variables
from gkls2py.files.columns import Selection
from gkls2py.files.points import read_points

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "0.5,-0.25\n1e-3,1\n"


def read(tmp_path, content, dim=2, **selection):
    path = tmp_path / "points.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_points(str(path), dim, Selection(**selection))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "x;y\n0,5;-0,25\n\n1E-3;1\n",
        "   5.0000000e-01  -2.5000000e-01\n   1.0000000e-03   1.0000000e+00\n",
        '"Größe","Höhe"\n"0,5","\u22120,25"\n"1e-3","1"'.replace("\u2212", "-").encode("cp1252"),
        "Trial points\nY\tX\n\u22120.25\t0.5\n1\t0.001\n",
        "0.5,\u20130.25\n.001,1".encode("cp1252"),
        '"","x","y"\n"1",0.5,-0.25\n"2",0.001,1\n',
        '"x" "y"\n"a b" 0.5 -0.25\n"c" 0.001 1\n',
        "label,X_2 [m],x1 [m],f\nfirst one,-0.25,0.5,NA\nsecond,1,0.001,\n",
        "# y,x\n-0.25,0.5\n1,0.001\n",
        "sep=;\n;0,5;-0,25\n;0,001;1\n",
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
        (b"\1\2\3\0\0", "not a text file"),
        (b"PK\3\4\0\0", "Cannot read"),
        ("x,y\n0,0\n,\n1,1\n", "line 3: the row is empty"),
        ("x,y\n,\n1,1\n", "line 2: the row is empty"),
        ("x,y\nNA,NA\n0,0\n", "line 2: 'NA'"),
        ("(0.5,0.5)\n0,0\n", "line 1"),
        ("0.5,0.1,0.3\n0,0.2,1\n", "give --transpose"),
        ("x1,x2,x3\n0,0,0\n", "Give --dim 3"),
        ("x,y\n0.5,0.3,1.5\n", "the header has 2"),
        ("x,y,f\n0.5,0.3,1\n0,5,0,3,1\n", "line 3 has 5 cells"),
        (b"\x93NUMPY broken", "numpy.save"),
    ],
)
def test_what_cannot_be_read_is_named(content, words, tmp_path):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)


X = np.array([[0.5, -0.25], [0.125, 0.75], [-0.3, 0.1]])


@pytest.mark.parametrize("separator", [",", "\t", ";"])
@pytest.mark.parametrize("names", [["x", "y"], ["a", "b"], None])
def test_what_pandas_writes_with_its_index(names, separator, tmp_path):
    assert np.array_equal(read(tmp_path, pd.DataFrame(X, columns=names).to_csv(sep=separator)), X)


@pytest.mark.parametrize("text", [",x,y\n0,0.5,0.5\n", "x,y,f\n0.5,0.5,1\n"])
def test_an_extra_column_never_becomes_a_coordinate(text, tmp_path):
    with pytest.raises(InputError, match="names 2 coordinates"):
        read(tmp_path, text, dim=3)


def test_the_options_settle_the_rest(tmp_path):
    numbered = pd.DataFrame(X).to_csv(index=False)
    with pytest.warns(UserWarning, match="--header"):
        assert len(read(tmp_path, numbered)) == 4
    assert len(read(tmp_path, numbered, header=False)) == 4
    assert np.array_equal(read(tmp_path, numbered, header=True), X)
    assert np.array_equal(read(tmp_path, pd.DataFrame(X.T, index=["y", "x"]).to_csv(), transpose=True), X[:, ::-1])
    table = pd.DataFrame({"id": [7, 8, 9], "B": X[:, 1], "a": X[:, 0]}).to_csv(index=False)
    for columns in ("a,b", "3,2"):
        assert np.array_equal(read(tmp_path, table, columns=columns), X)
    with pytest.raises(InputError, match="no named variables"):
        read(tmp_path, table, variable="a")


@pytest.mark.parametrize("text", ["Run number 38\n0.5,0\n", "0.5,0\n# 0.1,0.2\n", "0.5,0\n,\n", ",\n0.5,0\n"])
def test_a_line_that_could_be_data_is_never_dropped_in_silence(text, tmp_path):
    with pytest.warns(UserWarning, match="line"):
        assert read(tmp_path, text).tolist() == [[0.5, 0]]


def test_the_limit_on_numbers_holds(tmp_path, monkeypatch):
    monkeypatch.setattr(variables, "MAX_NUMBERS", 100)
    for content in ("0.5,0\n" * 51, "# name: r\n# type: range\n# base, limit, increment\n0 1e18 1\n"):
        with pytest.raises(InputError, match="more than the limit"):
            read(tmp_path, content)
