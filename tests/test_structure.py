"""The package keeps to the floors that docs/development.md describes."""

import ast
import graphlib
import re

from support import ROOT

PACKAGE = ROOT / "gkls2py"


def floors():
    """Return the floor of each folder and module, from the table in the manual."""
    table = re.findall(r"^\| (\d+) \| (.*?) \|", (ROOT / "docs/development.md").read_text("utf-8"), re.MULTILINE)
    return {name: int(floor) for floor, names in table for name in re.findall(r"`(\w+)", names)}


def imports():
    """Return what each module imports from the package, wherever in its file."""
    files = {
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
        for file in PACKAGE.rglob("*.py")
    }
    found = {}
    for module, file in files.items():
        names = set()
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                names.update(
                    whole if (whole := f"{node.module}.{alias.name}") in files else node.module for alias in node.names
                )
        found[module] = names & files.keys() - {"gkls2py", module}
    del found["gkls2py"]  # It only loads the public names when they are first used.
    return found


def test_a_module_imports_only_from_its_own_folder_and_from_lower_floors():
    floor = floors()
    for module, imported in imports().items():
        own = module.split(".")[1]
        for other in {name.split(".")[1] for name in imported} - {own}:
            assert floor[other] < floor[own], f"{module} imports {other}"


def test_there_is_no_import_cycle():
    assert len(list(graphlib.TopologicalSorter(imports()).static_order())) > 200


def test_only_the_folder_octave_starts_octave():
    users = {
        file.relative_to(PACKAGE).parts[0]
        for file in PACKAGE.rglob("*.py")
        if re.search(r"import oct2py|from oct2py|find_octave|\"--no-gui\"|\"--norc\"", file.read_text("utf-8"))
    }
    assert users == {"octave"}
