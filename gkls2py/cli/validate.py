"""The command `gkls2py validate` recomputes the documented figures."""

from collections import Counter
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from gkls2py.cli.output import print_table, progress_line
from gkls2py.files.table_formats import wrapped
from gkls2py.validation.findings import Group, Verdict

if TYPE_CHECKING:
    from gkls2py.validation.documented import Comparison

EXAMPLES = ("validate", "validate --octave --all", "validate --published")


def command(
    octave: Annotated[bool, Option("--octave", help="Check the .m files in Octave too.")] = False,
    slow: Annotated[bool, Option("--slow", help="Run the slow rows of the iteration tables too.")] = False,
    every_row: Annotated[bool, Option("--all", help="Run every row, and print it.")] = False,
    published: Annotated[
        bool, Option("--published", help="Run the six global methods on all 800 functions too; a few minutes.")
    ] = False,
) -> None:
    """Recompute the documented figures, and say which of them agree. The exit status is 1 on a mismatch."""
    from gkls2py.validation import documented, iterations, worked_example

    groups = []
    for language in ("Python", "Octave") if octave else ("Python",):
        comparisons = documented.in_octave() if language == "Octave" else documented.in_python()
        for comparison in comparisons:
            _show_comparison(comparison, language)
        groups += [documented.group(language, comparisons), worked_example.group(language)]
    with progress_line() as show:
        groups += [iterations.counts_group(slow or every_row, show), iterations.scores_group()]
    for group in groups:
        _show_rows(group, every_row)
    if published:
        from gkls2py.validation.published_means import means_group

        with progress_line() as show:
            groups.append(means_group(show))
        _show_rows(groups[-1], every_row=True)
    _show_summary(groups)
    raise Exit(1 if any(group.counts[Verdict.MISMATCH] for group in groups) else 0)


def _show_comparison(comparison: "Comparison", language: str) -> None:
    """Print a documented table beside the computed one. A column of 36 values is shown as its 6 x 6 mesh."""
    print(f"{language}: {comparison.call}")
    tables = [table.reshape(6, 6, order="F") if table.shape == (36, 1) else table for table in comparison[1:]]
    left, right = (["".join(f"{value:8.4f}" for value in row) for row in table] for table in tables)
    for documented, computed in zip(["documented", *left], ["computed", *right], strict=False):
        print(f"{documented:>{len(left[0])}}  |{computed:>{len(left[0])}}")
    print(f"largest difference {comparison.difference:.1e}: {'agrees' if comparison.agrees else Verdict.MISMATCH}\n")


def _show_rows(group: Group, every_row: bool) -> None:
    shown = [finding for finding in group.findings if every_row or finding.verdict == Verdict.MISMATCH]
    if shown and group.header:
        print(group.title)
        rows = [(*finding.cells, f"{finding.verdict}: {finding.remark}".rstrip(": ")) for finding in shown]
        print_table((*group.header, ""), rows, (*range(group.left), len(group.header)))
        print()


def _show_summary(groups: list[Group]) -> None:
    """Print how many figures of each group got each verdict, and why some are different."""
    totals = {verdict: sum(group.counts[verdict] for group in groups) for verdict in Verdict}
    rows = [(group.title, *(str(group.counts[verdict]) for verdict in Verdict)) for group in groups]
    print_table(("figures", "equal", "approximate", "different", "not tested", "wrong"), rows)
    print(wrapped(" ".join(dict.fromkeys(group.meaning for group in groups))))
    findings = (finding for group in groups for finding in group.findings)
    if reasons := Counter(finding.remark for finding in findings if finding.verdict == Verdict.DIFFERENT):
        print("\nWhy figures are different (--all shows each of them):")
        for reason, count in reasons.most_common():
            print(f"{count:4}  {reason}")
    wrong = totals[Verdict.MISMATCH]
    verdict = f"MISMATCH in {wrong} figures" if wrong else "No figure is wrong"
    counted = (Verdict.EQUAL, Verdict.APPROXIMATE, Verdict.DIFFERENT, Verdict.NOT_TESTED)
    print(f"\n{verdict}: {', '.join(f'{totals[kind]} {kind}' for kind in counted)}.")
