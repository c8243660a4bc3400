import re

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
    return re.findall(r"^(class \d) .*?(\d+/\d+ .*)", re.sub(" +", " ", printed), re.MULTILINE)


@pytest.mark.parametrize("rule", ["box", "distance:0.02", "error:0.01", "percent:2"])
def test_it_prints_what_a_campaign_and_an_import_print(rule, octave, cli):
    own = figures(octave(CALL.format(f", 'rule', '{rule}'")))
    flags = ("--classes", "1-2", "--functions", "1-6", "--budget", 20000, "--rule", rule)
    assert len(own) == 2
    assert own == figures(cli("bench", "-m", "sweep.m", *flags, "-o", "run").out)
    imported = cli("import", "counts.csv", "-o", "other").out
    assert own == figures(imported)
    assert "sweep (imported)" in imported


def test_it_resumes_and_refuses_what_would_mix(octave, tmp_path):
    printed, file = octave(CALL.format("")), tmp_path / "counts.csv"
    whole = file.read_bytes()
    for saved in (whole[:-150], whole[:-1], b"\xef\xbb\xbf" + whole[:-150].replace(b"\n", b"\r\n\r\n")):
        file.write_bytes(saved)
        assert octave(CALL.format("")) == printed
        assert file.read_bytes() == whole
    assert "kind is D there and ND here" in octave(CALL.format(", 'kind', 'ND'"), ok=False)
    (tmp_path / "sweep.m").write_text(SWEEP.replace("160", "161"))
    assert "another version of sweep" in octave(CALL.format(""), ok=False)
    file.write_bytes(whole.replace(b",", b";"))
    assert "with commas" in octave(CALL.format(""), ok=False)


def test_random_numbers_are_observed_even_when_they_come_late(octave, tmp_path):
    (tmp_path / "sweep.m").write_text("function sweep(f, bounds)\nf(zeros(500, 2));\nf(2 * rand(9e4, 2) - 1);\nend\n")
    printed = octave(f"before = rand('state'); {CALL.format('')}; assert(rand('state'), before)")
    assert "stochastic, 5 repeats" in printed
    assert "/30" in printed


def test_a_run_that_was_cut_off_gives_no_mean(octave):
    solver = "@(f, bounds) f([0 0]) + error('broken')"
    assert "cut off" in figures(octave(f"gkls_bench({solver}, 'classes', 1, 'functions', 1:2)"))[0][1]
    assert "before its first trial" in octave("gkls_bench(@(f) 1)", ok=False)
