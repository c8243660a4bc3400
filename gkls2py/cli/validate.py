"""gkls2py validate"""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from gkls2py.validation.documented import Comparison

EXAMPLES = ("validate", "validate --octave")


def command(
    octave: Annotated[bool, typer.Option("--octave", help="Check the .m files in Octave too.")] = False,
) -> None:
    """Recompute the documented tables. The exit status is 1 on a mismatch."""
    from gkls2py.validation import documented

    checks = [_show(comparison, "Python") for comparison in documented.in_python()]
    if octave:
        checks += [_show(comparison, "Octave") for comparison in documented.in_octave()]
    print(f"{sum(checks)} of {len(checks)} checks agree.")
    raise typer.Exit(0 if all(checks) else 1)


def _show(comparison: "Comparison", language: str) -> bool:
    print(f"{language}: {comparison.call}")
    left, right = (["".join(f"{v:8.4f}" for v in row) for row in table] for table in comparison[1:])
    for documented, computed in zip(["documented", *left], ["computed", *right], strict=False):
        print(f"{documented:>{max(10, len(left[0]))}}  |{computed:>{max(10, len(left[0]))}}")
    print(f"largest difference {comparison.difference:.1e}: {'agrees' if comparison.agrees else 'MISMATCH'}\n")
    return comparison.agrees
