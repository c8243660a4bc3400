"""Where the .m files are, the Octave package made of them, and their accelerator."""

import io
import subprocess
import tarfile
from datetime import date
from importlib.metadata import distribution
from pathlib import Path

from gkls2py import __version__
from gkls2py.errors import SetupError
from gkls2py.files.atomic import replacing
from gkls2py.octave_program import octave_command

PACKAGE_NAME = f"gkls2py-{__version__}.tar.gz"


def folder() -> Path:
    """The folder to give to Octave's `addpath`."""
    here = Path(__file__).resolve().parent
    return here / "m" if (here / "m").is_dir() else here.parents[1] / "octave"


def write_package(path: Path) -> None:
    """A tarball for `pkg install`."""
    installed = distribution("gkls2py")
    description = {
        "Name": "gkls2py",
        "Version": __version__,
        "Date": date.today().isoformat(),
        "Author": "The gkls2py developers",
        "Maintainer": "The gkls2py developers",
        "Title": "GKLS test functions",
        "Description": installed.metadata["Summary"],
        "Categories": "Optimization",
        "Depends": "octave (>= 7.1.0)",
        "License": "MIT",
    }
    texts = {
        "DESCRIPTION": "".join(f"{key}: {value}\n" for key, value in description.items()),
        "COPYING": installed.read_text("licenses/LICENSE") or "MIT",
    }
    members = {name: text.encode() for name, text in texts.items()}
    for source in sorted([*folder().rglob("*.m"), *folder().glob("PKG_*"), *folder().glob("c/*.[ch]")]):
        members[f"inst/{source.relative_to(folder()).as_posix()}"] = source.read_bytes()
    with replacing(path) as file, tarfile.open(fileobj=file, mode="w:gz") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(f"gkls2py/{name}")
            entry.size = len(content)
            entry.mtime = int(Path(__file__).stat().st_mtime)
            archive.addfile(entry, io.BytesIO(content))


def compile_accelerator(remove: bool) -> str:
    """Run gkls_compile, and give what it prints."""
    call = "gkls_compile('remove')" if remove else "gkls_compile"
    command = [*octave_command(), "--quiet", "--norc", "--eval", f"addpath(pwd); {call}"]
    done = subprocess.run(
        command, cwd=folder(), capture_output=True, encoding="utf-8", errors="replace", stdin=subprocess.DEVNULL
    )
    if done.returncode:
        complaints = done.stderr.partition("error: called from")[0]
        raise SetupError(complaints.replace("error: ", "").strip())
    return done.stdout.strip()
