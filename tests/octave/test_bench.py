import re
import shutil

import pytest
from support import ROOT, require_octave, run

SWEEP = """function sweep(f, bounds)
for side = [10 40 160]
    [a, b] = meshgrid(linspace(-1, 1, side));
    f([a(:), b(:)]);
end
end
"""
CALL = "gkls_bench(@sweep, 'classes', 1:2, 'functions', 1:6, 'budget', 20000, 'out', 'counts.csv'{})"


@pytest.fixture
def octave(tmp_path):
    (tmp_path / "sweep.m").write_text(SWEEP)

    def call(lines, ok=True):
        done = run(require_octave(), "--norc", "-q", "--path", ROOT / "octave", "--eval", lines, cwd=tmp_path, ok=ok)
        return done.stdout if ok else done.stderr

    return call


def figures(printed):
    """The columns that gkls_bench and Python share."""
    row = r"^(class \d) .*?(\d+/\d+ \S+ (?:\? cut off|\S+ \(\d+\) \S+(?: \(\d+\))?) \S+)"
    return re.findall(row, re.sub(" +", " ", printed), re.MULTILINE)


OTHER_RULES = [pytest.param(rule, marks=pytest.mark.extended) for rule in ("distance:0.02", "error:0.01", "percent:2")]


@pytest.mark.extended
@pytest.mark.parametrize("rule", ["box", *OTHER_RULES])
def test_it_prints_what_a_campaign_and_an_import_print(rule, octave, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    own = figures(octave(CALL.format(f", 'rule', '{rule}'")))
    flags = ("--classes", "1-2", "--functions", "1-6", "--budget", 20000, "--rule", rule)
    assert len(own) == 2
    assert own == figures(cli("bench", "-m", "sweep.m", *flags, "-o", "run").out)
    imported = cli("import", "counts.csv", "-o", "other").out
    assert own == figures(imported)
    assert "sweep (imported)" in imported


def test_a_file_of_runs_until_the_stop_is_imported_as_such(octave, cli):
    (own,) = re.findall(
        r"class 1 +(\S+) +(\S+) +(\S+)", octave(CALL.format(", 'until_stop', true, 'stochastic', false"))
    )
    assert f"{own[1]} ({own[2]})" in cli("import", "counts.csv", "-o", "run").out
    assert f"{own[1]} ({own[2]})" in octave("gkls_report('counts.csv')")


@pytest.mark.extended
def test_it_resumes_and_refuses_what_would_mix(octave, tmp_path):
    printed, file = octave(CALL.format("")), tmp_path / "counts.csv"
    whole = file.read_bytes()
    as_unicode = whole.decode().replace(",", ";").encode("utf-16")
    for saved in (whole[:-150], whole[:-1], b"\xef\xbb\xbf" + whole[:-150].replace(b"\n", b"\r\n\r\n"), as_unicode):
        file.write_bytes(saved)
        assert octave(CALL.format("")) == printed
        assert file.read_bytes() == whole
    assert "kind is D there and ND here" in octave(CALL.format(", 'kind', 'ND'"), ok=False)
    (tmp_path / "sweep.m").write_text(SWEEP.replace("160", "161"))
    assert "another version of sweep" in octave(CALL.format(""), ok=False)
    assert file.read_bytes() == whole


def test_a_changed_helper_is_noticed_although_the_first_points_are_the_same(octave, tmp_path):
    (tmp_path / "sweep.m").write_text("function sweep(f, bounds)\nf(2 * rand(many(), 2) - 1);\nend\n")
    (tmp_path / "many.m").write_text("function n = many()\nn = 300;\nend\n")
    octave(CALL.format(", 'repeats', 1"))
    (tmp_path / "many.m").write_text("function n = many()\nn = 30000;\nend\n")
    assert "now comes out otherwise" in octave(CALL.format(", 'repeats', 1"), ok=False)


def test_a_solver_that_seeds_itself_from_the_clock_is_stochastic_and_resumes(octave, tmp_path):
    body = "rand('state', floor(time()));\nwhile true, f(2 * rand(500, 2) - 1); end"
    (tmp_path / "sweep.m").write_text(f"function sweep(f, bounds)\n{body}\nend\n")
    call = CALL.format(", 'classes', 1, 'repeats', 2")
    first, second = octave(f"{call}; pause(1); disp('again'); {call}").split("again")
    assert "stochastic, 2 repeats" in first
    assert figures(first) == figures(second)
    assert ("unchecked" in first, "unchecked" in second) == (False, True)


def test_a_file_of_the_first_format_resumes(octave, tmp_path):
    """Release 0.2.0 wrote it, with this call and this solver."""
    released = (ROOT / "tests/data/gkls_bench-v1.csv").read_text("utf-8")
    whole = figures(octave(CALL.format(", 'out', ''")))
    (tmp_path / "counts.csv").write_text("".join(released.splitlines(True)[:-3]))
    assert figures(octave(CALL.format(""))) == whole
    lines = (tmp_path / "counts.csv").read_text("utf-8").splitlines()
    assert lines[:-3] == released.splitlines()[:-3]
    assert [line.rpartition(",")[0] for line in lines] == [line.rpartition(",")[0] for line in released.splitlines()]


def test_a_solver_that_never_returns_is_ended_and_one_that_leaves_moves_nothing(tmp_path):
    shutil.copytree(ROOT / "octave", tmp_path / "octave")
    (tmp_path / "away").mkdir()
    lines = """addpath('octave'); home = pwd();
        function careful(f, bounds), cd('away'); while true, try, f([1 1]); catch, end, end, end
        gkls_bench(@careful, 'classes', 1, 'functions', 1:2, 'budget', 9, 'stochastic', false, 'out', 'counts.csv');
        assert(pwd(), home); gkls_function();"""
    done = run(require_octave(), "--norc", "-q", "--eval", lines, cwd=tmp_path)
    assert done.stderr.count("Remove the try around f") == 1
    assert (tmp_path / "counts.csv").read_text("utf-8").count(",9,1,budget,") == 2


def test_random_numbers_are_observed_even_when_they_come_late(octave, tmp_path):
    (tmp_path / "sweep.m").write_text("function sweep(f, bounds)\nf(zeros(500, 2));\nf(2 * rand(9e4, 2) - 1);\nend\n")
    printed = octave(f"before = rand('state'); {CALL.format('')}; assert(rand('state'), before)")
    assert "stochastic, 5 repeats" in printed
    assert "/30" in printed


def test_a_run_that_was_cut_off_gives_no_mean(octave):
    solver = "@(f, bounds) f([0 0]) + error('broken')"
    assert "cut off" in figures(octave(f"gkls_bench({solver}, 'classes', 1, 'functions', 1:2)"))[0][1]
    assert "before its first trial" in octave("gkls_bench(@(f) 1)", ok=False)
