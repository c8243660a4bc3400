"""Do a newcomer's main job with the installed package, in a new empty folder. It fails if any step does."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def run(*command: str, folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def expect(words: str, printed: str, step: str) -> None:
    if words not in printed:
        sys.exit(f"{step} did not print {words!r}:\n{printed}")
    print(f"{step}: {words}")


def main(folder: Path) -> None:
    gkls2py = sys.executable, "-m", "gkls2py"
    expect("site-packages", run(*gkls2py, "octave", "path", folder=folder), "gkls2py octave path")
    expect("PASSED", run(*gkls2py, "validate", folder=folder), "gkls2py validate")
    run(*gkls2py, "examples", "tutorial", folder=folder)
    folder /= "tutorial"
    expect("6.4140", run(sys.executable, "class38.py", folder=folder), "class38.py")
    if octave := shutil.which("octave-cli"):
        expect("6.4140", run(octave, "--norc", "--quiet", "class38.m", folder=folder), "class38.m")
    bench = "bench", "--classes", "1", "--functions", "1-2", "--methods", "my_solver.py", "--out", "run"
    expect("10/10", run(*gkls2py, *bench, folder=folder), "gkls2py bench")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        main(Path(scratch))
