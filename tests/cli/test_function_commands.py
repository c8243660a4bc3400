import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from support import CLASS_38, FLAGS_38

import gkls2py
from gkls2py import GKLS
from gkls2py.validation import documented, iterations

F = GKLS(*CLASS_38, "D2")
X = np.array([[0.6, -0.2], [1 / 3, 0.1], [2, 0]])


def test_version_and_help(cli):
    assert cli("--version").out == f"gkls2py {gkls2py.__version__}\n"
    assert "gkls2py eval points.csv" in cli("eval", "--help").out


def test_validate_prints_both_tables(cli):
    out = cli("validate").out
    assert out.count("6.4140") == 4
    assert "MISMATCH" not in out


def test_validate_counts_what_it_did_not_test(cli, monkeypatch):
    monkeypatch.setattr(iterations.Row, "is_slow", True)
    out = cli("validate").out
    assert len(out.splitlines()) < 50
    assert "191 not tested" in out.splitlines()[-1]
    monkeypatch.setattr(iterations.Row, "compute", lambda row: row.printed + 1)
    assert cli("validate", "--all", code=1).out.count("rosenbrock") > 20


def test_validate_calls_a_difference_a_difference(cli, monkeypatch):
    monkeypatch.setattr(iterations.Row, "compute", lambda row: row.printed * (1 if row.agreement == "exact" else 2))
    inexact = sum(row.agreement != "exact" for row in iterations.rows())
    out = cli("validate", "--slow").out
    assert out.endswith(f"{inexact} different, 0 not tested.\n")
    assert "probably misprinted" in out
    assert max(map(len, out[out.index("figures") :].splitlines())) <= 80


def test_validate_fails_on_a_wrong_last_digit(cli, monkeypatch):
    monkeypatch.setattr(iterations.Row, "is_slow", True)
    monkeypatch.setattr(documented, "INFO", documented.INFO + 1e-4)
    assert "MISMATCH" in cli("validate", code=1).out


def test_info_in_every_format(cli):
    assert "0.6841412937" in cli("info", "--class", 1, "--number", 54).out
    assert json.loads(cli("info", *FLAGS_38, "--format", "json").out)["minimizers"] == F.minimizers.tolist()
    table = np.loadtxt(cli("info", *FLAGS_38, "--format", "csv").out.splitlines(), delimiter=",", skiprows=1)
    assert np.array_equal(table[:, 1], F.radii)


FORMATS = {
    "csv": (lambda name: np.savetxt(name, X, delimiter=","), lambda name: np.loadtxt(name, delimiter=",")),
    "txt": (lambda name: np.savetxt(name, X), np.loadtxt),
    "npy": (lambda name: np.save(name, X), np.load),
    "mat": (lambda name: scipy.io.savemat(name, {"P": X}), lambda name: scipy.io.loadmat(name)["res"]),
}


@pytest.mark.parametrize("suffix", FORMATS)
def test_eval_keeps_every_bit(suffix, cli):
    save, load = FORMATS[suffix]
    save(f"in.{suffix}")
    cli("eval", f"in.{suffix}", *FLAGS_38, "--action", "D2_hessian", "-o", f"out.{suffix}")
    assert np.array_equal(load(f"out.{suffix}").reshape(3, 2, 2), F.hessian(X))


def test_eval_from_standard_input(cli):
    out = cli("eval", *FLAGS_38, "-a", 6, "--d1", 1, "--d2", 2, stdin=b"0.6 -0.2\n").out
    assert float(out) == F.hessian(X[0])[0, 1]


def test_a_failed_eval_leaves_the_output_intact(cli):
    Path("out.csv").write_text("precious")
    assert "line 2" in cli("eval", "-o", "out.csv", stdin=b"0,0\n0,oops\n", code=2).err
    assert [path.read_text("utf-8") for path in Path().iterdir()] == ["precious"]


@pytest.mark.parametrize(
    ("name", "mark", "options"),
    [("a.png", b"\x89PNG", ()), ("a.svg", b"<?xml", ("--style", "contour")), ("a.pdf", b"%PDF", ("--class", 7))],
)
def test_plot(name, mark, options, cli):
    cli("plot", "-o", name, "--resolution", 40, *options)
    assert Path(name).read_bytes().startswith(mark)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("info", "--class", 38), "use --number"),
        (("info", "--class", 1, "--dim", 3), "--class fixes --dim"),
        (("info", "--bounds", "1,2"), "-5:10"),
        (("eval", "missing.csv"), "no file missing.csv"),
        (("eval", "-a", "D_deriv"), "--d1"),
        (("plot", "-o", "a.gif"), ".png"),
        (("plot", "-o", "nowhere/a.png"), "no folder"),
    ],
)
def test_bad_input_gets_a_message(arguments, words, cli):
    assert words in cli(*arguments, code=2).err


def test_examples_are_copied_and_nothing_is_overwritten(cli):
    Path("mine").mkdir()
    Path("mine/my_solver.py").write_text("precious")
    assert "left unchanged: my_solver.py" in cli("examples", "mine").out
    assert Path("mine/my_solver.py").read_text("utf-8") == "precious"
    assert all(Path("mine", name).is_file() for name in ("class38.m", "plugins/camel.py", "octave/gkls2matlab.m"))
    assert "Copied" not in cli("examples", "mine").out
    assert "is a file" in cli("examples", "mine/class38.m", code=2).err
