"""Print, as constraints for pip, the oldest release line of each library that the project requires."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
for requirement in project["dependencies"]:
    if floor := re.fullmatch(r"(\w+)>=([\d.]+)", requirement):
        print(f"{floor[1]}=={floor[2]}.*")
print("click==8.2.*")  # With a later one, the oldest typer leaves the arguments out of its help.
