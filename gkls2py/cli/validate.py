"""gkls2py validate"""

from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from gkls2py.cli.output import print_table, progress_line

if TYPE_CHECKING:
    from gkls2py.validation.documented import Comparison

EXAMPLES = ("validate", "validate --octave --slow")


def command(
    octave: Annotated[bool, Option("--octave", help="Check the .m files in Octave too.")] = False,
    slow: Annotated[bool, Option("--slow", "--all", help="Run the slow rows of the iteration tables too.")] = False,
) -> None:
    """Recompute the documented tables. The exit status is 1 on a mismatch."""
    from gkls2py.validation import documented

    comparisons = {"Python": documented.in_python(), "Octave": documented.in_octave() if octave else []}
    checks = [*_show_iterations(slow), _show_ranking()]
    checks += [_show(comparison, language) for language, group in comparisons.items() for comparison in group]
    print(f"{sum(checks)} of {len(checks)} checks agree.")
    raise Exit(0 if all(checks) else 1)


def _verdict(agrees: bool) -> str:
    return "agrees" if agrees else "MISMATCH"


def _show(comparison: "Comparison", language: str) -> bool:
    print(f"{language}: {comparison.call}")
    left, right = (["".join(f"{v:8.4f}" for v in row) for row in table] for table in comparison[1:])
    for documented, computed in zip(["documented", *left], ["computed", *right], strict=False):
        print(f"{documented:>{max(10, len(left[0]))}}  |{computed:>{max(10, len(left[0]))}}")
    print(f"largest difference {comparison.difference:.1e}: {_verdict(comparison.agrees)}\n")
    return comparison.agrees


def _show_iterations(slow: bool) -> list[bool]:
    from gkls2py.validation.iterations import rows

    every, lines, checks = rows(), [], []
    chosen = [row for row in every if slow or not row.is_slow]
    with progress_line() as show:
        for done, row in enumerate(chosen):
            show(f"iteration tables: row {done + 1} of {len(chosen)}")
            computed = row.compute()
            found, difference = (
                (f">{3 * row.printed}", 2 * row.printed)
                if computed is None
                else (str(computed), computed - row.printed)
            )
            if row.agreement == "exact":
                checks.append(difference == 0)
            remark = _verdict(difference == 0) if row.agreement == "exact" else f"not tested: {row.reason}"
            counts = (str(row.printed), found, ">" * (computed is None) + (f"{difference:+}" if difference else "0"))
            lines.append((row.table, row.function, str(row.n), row.label, *counts, remark))
    print("Iteration counts of the RPROP comparison")
    print_table(("table", "function", "n", "method", "printed", "computed", "difference", ""), lines, (0, 1, 3, 7))
    exact = sum(row.agreement == "exact" for row in every)
    rest = (
        "" if slow else f" --slow runs the other {len(every) - len(chosen)} rows, {exact - len(checks)} of them exact."
    )
    print(f"{sum(checks)} of {len(checks)} exact rows are equal.{rest}\n")
    return checks


def _show_ranking() -> bool:
    from gkls2py.validation.iterations import PRINTED_SCORES, scores

    computed = scores()
    pairs = zip(PRINTED_SCORES.items(), computed.items(), strict=True)
    print("Rank scores from the printed seconds")
    print_table(("printed", "", "computed", ""), ((a, f"{x:.2f}", b, f"{y:.2f}") for (a, x), (b, y) in pairs), (0, 2))
    agrees = list(computed) == list(PRINTED_SCORES)
    print(f"order: {_verdict(agrees)}\n")
    return agrees
