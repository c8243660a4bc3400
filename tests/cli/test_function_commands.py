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


def summary_of(out):
    rows = (line.rsplit(maxsplit=6) for line in out.splitlines())
    return {row[0]: list(map(int, row[1:])) for row in rows if len(row) == 7 and "".join(row[1:]).isdigit()}


def test_validate_leads_with_the_tables_and_its_sums_add_up(cli):
    out = cli("validate", "--different").out
    assert out.index("6.4140") < out.index("PASSED") < out.index("RPROP")
    assert "MISMATCH" not in out
    assert max(map(len, out.splitlines())) <= 80
    *groups, total = summary_of(out).values()
    assert np.sum(groups, axis=0).tolist() == total
    assert all(figures == sum(verdicts) for figures, *verdicts in groups)
    assert summary_of(out)["RPROP thesis, fixed counts"][0] == 95
    assert out.count(" off [") == total[3] > 0 < total[4]


def test_validate_can_check_the_tables_alone(cli, monkeypatch):
    monkeypatch.setattr(iterations, "rows", None)
    out = cli("validate", "--tables").out
    assert out.count("6.4140") == 2
    assert out.splitlines()[-1].startswith("PASSED")


def test_validate_counts_what_it_did_not_run(cli, monkeypatch):
    monkeypatch.setattr(iterations.Row, "is_slow", True)
    out = cli("validate").out
    assert len(out.splitlines()) < 50
    assert summary_of(out)["all"][4] == 191
    monkeypatch.setattr(iterations.Row, "compute", lambda row: row.printed + 1)
    out = cli("validate", "--all", code=1).out
    assert out.count("rosenbrock") > 20
    assert max(map(len, out.splitlines())) <= 80


def test_validate_calls_a_difference_a_difference(cli, monkeypatch):
    monkeypatch.setattr(iterations.Row, "compute", lambda row: row.printed * (1 if row.agreement == "exact" else 2))
    inexact = sum(row.agreement != "exact" for row in iterations.rows())
    out = cli("validate", "--slow", "--different").out
    assert summary_of(out)["all"][3:] == [inexact, 0, 0]
    assert "probably misprinted" in out


def test_numbers_may_be_fractions(cli):
    decimal = cli("info", "--global-dist", 2 / 3, "--global-radius", 1 / 3, "--bounds", "-1.5:1.5", "--format", "csv")
    assert (
        cli("info", "--global-dist", "2/3", "--global-radius", "1/3", "--bounds", "-3/2:3/2", "--format", "csv")
        == decimal
    )
    assert "0.25, -0.5" in cli("minimize", "banana", "--x0", "1/4,-1/2", "--maxiter", 0, "-O", "sigma=1/3", code=1).out
    assert "2/3" in cli("info", "--global-dist", "2/0", code=2).err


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
