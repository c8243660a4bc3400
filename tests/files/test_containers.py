"""Files that Octave, pandas, NumPy and HDF5 write during the test."""

import h5py
import numpy as np
import pandas as pd
import pytest
from support import require_octave, run

from gkls2py import GKLS, InputError
from gkls2py.files.columns import Selection
from gkls2py.files.points import read_points

X = np.array([[0.5, -0.25], [0.125, 0.75], [-0.3, 0.1]])
FORMATS = ("-text", "-binary", "-hdf5", "-v7", "-zip")
WORKSPACE = r"""
    bounds = [-1 1; -1 1]; points = [0.5 -0.25; 0.125 0.75; -0.3 0.1]; n = 5; r = 0:0.5:1; tenths = 0.1:0.1:0.3;
    sp = sparse([0.5 0 0; 0 0.25 0]); narrow = single(points); whole = int8([1 0; -1 1; 0 0]); flags = [true false];
    a_text = sprintf('one\n# name: points\n# type: matrix\n# rows: 1\n# columns: 2\n 9 9\n'); rows2 = ['ab'; 'cd'];
    c = {1, 'x'; struct('points', [7 7]), {[8 8]}}; st = struct('P', points, 'in', struct('Q', [1 0]), 'label', 'a');
    many = struct('points', {[6 6], [5 5]}); z = [1i 2]; cube = zeros(2, 2, 2); unit = eye(2); none = [];
    for format = {'-text', '-binary', '-hdf5', '-v7', '-zip'}, save(format{1}, ['all' format{1} '.mat']); end
    g = @(x) x + n; swap = eye(3)([2 3 1], :); global shared; shared = [0 1];
    save('more', 'g', 'swap', 'shared', 'c', 'a_text', 'points'); st = struct('P', points); save('struct', 'st');
"""


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    run(require_octave(), "--norc", "--eval", WORKSPACE, cwd=folder)
    return folder


def read(path, variable=None, dim=2, **selection):
    return read_points(str(path), dim, Selection(variable, **selection))


@pytest.mark.parametrize("form", FORMATS)
def test_every_type_of_a_whole_workspace(form, saved):
    expected = {
        None: X,
        "st.P": X,
        "st.in.Q": [[1, 0]],
        "r": [[0, 0.5, 1]],
        "tenths": [[0.1, 0.2, 0.3]],
        "sp": [[0.5, 0, 0], [0, 0.25, 0]],
        "narrow": X.astype(np.float32),
        "whole": [[1, 0], [-1, 1], [0, 0]],
        "flags": [[1, 0]],
        "unit": np.eye(2),
    }
    for variable, points in expected.items():
        assert np.array_equal(read(saved / f"all{form}.mat", variable, len(points[0])), points), variable
    refusals = {"c": "type cell", "a_text": "type (string|char)", "many": "type struct", "z": "complex", "n": "shape"}
    for variable, words in {**refusals, "point": "Did you mean --variable points", "st": "st.P"}.items():
        with pytest.raises(InputError, match=words):
            read(saved / f"all{form}.mat", variable)


def test_handles_globals_and_a_lone_struct(saved):
    assert np.array_equal(read(saved / "more"), X)
    assert np.array_equal(read(saved / "more", "swap", 3), np.eye(3)[[1, 2, 0]])
    assert read(saved / "more", "shared").tolist() == [[0, 1]]
    assert np.array_equal(read(saved / "struct"), X)


def test_the_command_gives_one_value_for_each_point(saved, cli):
    printed = cli("eval", saved / "all-text.mat", "--variable", "points").out
    assert list(map(float, printed.split())) == GKLS()(X).tolist()


def test_a_cut_file_and_a_missing_octave_are_named(saved, tmp_path, monkeypatch):
    (tmp_path / "cut").write_text((saved / "struct").read_text("utf-8").partition(" -0.2999")[0])
    with pytest.raises(InputError, match="do not fit"):
        read(tmp_path / "cut")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="save -v7"):
        read(saved / "all-binary.mat")


def test_npz_and_xlsx_follow_the_same_rule(tmp_path):
    np.savez_compressed(tmp_path / "a.npz", P=X, Q=X.T, names=["a"])
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame(X, columns=["x", "y"]).to_excel(book, sheet_name="P")
        pd.DataFrame(X.T).to_excel(book, sheet_name="Q", header=False, index=False, startcol=0)
    for name in ("a.npz", "a.xlsx"):
        assert np.array_equal(read(tmp_path / name, "P"), X)
        assert np.array_equal(read(tmp_path / name, "Q", transpose=True), X)
        with pytest.raises(InputError, match=r"holds P .*Q .*--variable"):
            read(tmp_path / name)


def test_matlabs_format_7_3(tmp_path):
    with h5py.File(tmp_path / "a.mat", "w", userblock_size=512) as file:
        file.create_group("st").attrs["MATLAB_class"] = np.bytes_("struct")
        for key, value, kind in (("points", X.T, "double"), ("st/P", X.T[::-1], "double"), ("s", [[97]], "char")):
            file.create_dataset(key, data=value).attrs["MATLAB_class"] = np.bytes_(kind)
    with (tmp_path / "a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    assert np.array_equal(read(tmp_path / "a.mat"), X)
    assert np.array_equal(read(tmp_path / "a.mat", "st.P"), X[:, ::-1])
    with pytest.raises(InputError, match="type char"):
        read(tmp_path / "a.mat", "s")
