import sys
from pathlib import Path

from support import ROOT, python, require_octave, run

M_FILES = sorted((ROOT / "octave").rglob("*.m"))


def plain_octave(*arguments, **options):
    return run(require_octave(), "--quiet", "--norc", *arguments, **options).stdout


def test_miss_hit_reads_every_file_as_matlab():
    assert len(M_FILES) > 10
    out = run(Path(sys.executable).with_name("mh_lint"), "--matlab", "2021a", "--brief", "octave", "examples", cwd=ROOT)
    assert "everything seems fine" in out.stdout


def test_octave_finds_no_language_extension(script, tmp_path):
    (tmp_path / "extended.m").write_text("function extended(x)\nx += 1;\nend\n")
    flagged = script(
        """out = '';
        for file = in
            state = warning('error', 'Octave:language-extension');
            try, __parse_file__(file{1}); catch e, out = [out, e.message]; end
            warning(state);
        end""",
        *map(str, [*M_FILES, tmp_path / "extended.m"]),
    )
    assert flagged.count("language extension") == 1
    assert "extended.m" in flagged


def test_the_example_prints_the_same_in_both_languages():
    printed = plain_octave("examples/class38.m", cwd=ROOT)
    assert printed == python("examples/class38.py", cwd=ROOT).stdout
    assert "corner: 6.4140" in printed
    assert "after descent: 0.6752 -0.1667" in printed


def test_the_package_installs_and_loads(cli, tmp_path):
    tarball = cli("octave", "package").out.strip()
    printed = plain_octave(
        "--eval",
        f"""pkg prefix scratch scratch; pkg local_list scratch.list; pkg install -local {tarball}; pkg load gkls2py;
        printf('%.4f %s', gkls2matlab2(5, -1, .8, .4, 'D2_func', 38, -1, -1), which('DFP'))""",
    )
    assert f"6.4140 {tmp_path}/scratch/" in printed


def test_path_and_validate(cli):
    assert Path(cli("octave", "path").out.strip()) == ROOT / "octave"
    assert cli("validate", "--octave").out.count(" in Octave ") == 2
