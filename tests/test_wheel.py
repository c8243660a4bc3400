import sys
import tarfile
import zipfile

from support import ROOT, python, run


def test_the_wheel_works_in_a_new_environment_outside_the_checkout(tmp_path):
    python("-m", "build", "--outdir", tmp_path, ROOT)  # the wheel is built from the source archive, which proves both
    (wheel,) = tmp_path.glob("*.whl")
    assert {"gkls2py/py.typed", "matlab_compat/py.typed", "gkls2py/workbench/assets/landscape.js"} <= set(
        zipfile.ZipFile(wheel).namelist()
    )
    run(sys.executable, "-m", "venv", tmp_path / "env")
    programs = tmp_path / "env" / "bin"
    run(programs / "pip", "install", "--no-compile", wheel)

    def command(*arguments, **options):
        return run(programs / "gkls2py", *arguments, cwd=tmp_path, **options)

    assert "MISMATCH" not in command("validate").stdout
    assert (
        str(programs.parent)
        in run(programs / "python", "-c", "import matlab_compat as m; print(m)", cwd=tmp_path).stdout
    )
    assert command("octave", "path").stdout.startswith(str(programs.parent))
    with tarfile.open(tmp_path / command("octave", "package").stdout.strip()) as package:
        assert {"gkls2py/inst/c/gkls.h", "gkls2py/inst/optim/sd.m", "gkls2py/inst/@problem/problem.m"} <= set(
            package.getnames()
        )
        assert b"Permission is hereby granted" in package.extractfile("gkls2py/COPYING").read()
    assert 'pip install ".[gui]"' in command("gui", ok=False).stderr
