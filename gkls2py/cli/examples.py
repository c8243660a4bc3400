"""The command `gkls2py examples` copies the examples out of the package."""

import shutil
from pathlib import Path
from typing import Annotated

from typer import Argument

from gkls2py.errors import InputError

EXAMPLES = ("examples tutorial",)
_GENERATED = shutil.ignore_patterns("__pycache__", "*.mex*")


def command(folder: Annotated[Path, Argument(help="Where they go. It is made if it does not exist.")]) -> None:
    """Copy the examples into a folder, with the .m files in its subfolder octave. Nothing is overwritten."""
    from gkls2py.octave import distribution

    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder, or a new one.")
    sources = {path.name: path for path in sorted(_examples_folder().iterdir()) if path.name != "__pycache__"}
    sources["octave"] = distribution.folder()
    if any(folder.resolve().is_relative_to(source) for source in sources.values()):
        raise InputError(f"{folder} lies inside the files that are to be copied. Name a folder elsewhere.")
    folder.mkdir(parents=True, exist_ok=True)
    # A subfolder that exists is kept whole, because files of two versions in one folder would not work together.
    kept = [name for name in sources if (folder / name).exists() or (folder / name).is_symlink()]
    copied = [name for name in sources if name not in kept]
    for name in copied:
        _copy(sources[name], folder / name)
    if copied:
        print(f"Copied to {folder}: {', '.join(copied)}")
    if kept:
        print(f"Already there, and left unchanged: {', '.join(kept)}")


def _examples_folder() -> Path:
    """Return the examples' place inside an installed package, or else in the checkout."""
    here = Path(__file__).resolve().parent
    return here / "example_files" if (here / "example_files").is_dir() else here.parents[1] / "examples"


def _copy(source: Path, target: Path) -> None:
    """Copy a file or a folder without its permissions, because an installed package may be read-only."""
    if source.is_file():
        shutil.copyfile(source, target)
        return
    target.mkdir()
    names = [path.name for path in source.iterdir()]
    for name in set(names) - _GENERATED(source, names):
        _copy(source / name, target / name)
