"""The registry finds methods by name. A file in a family's folder registers those in its list METHODS."""

from dataclasses import replace
from typing import Any

from gkls2py.errors import match_name
from gkls2py.methods.contract import Method
from gkls2py.support.discovery import modules_in

FOLDERS = {"local": "Local methods", "partition": "Global methods", "scipy": "SciPy", "legacy": "Legacy presets"}

FAMILIES = {
    family: [
        replace(method, family=family)
        for module in modules_in(f"gkls2py.methods.{folder}")
        for method in getattr(module, "METHODS", ())
    ]
    for folder, family in FOLDERS.items()
}
METHODS = {method.name: method for methods in FAMILIES.values() for method in methods}
ALIASES = {alias: method.name for method in METHODS.values() for alias in method.aliases}


def find(name: Any) -> Method:
    return METHODS[match_name("method", name, METHODS, ALIASES, listed_by="gkls2py methods")]
