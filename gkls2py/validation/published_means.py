"""The means of our global methods on the standard classes, compared with the published ones."""

import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from gkls2py.campaign.api import run
from gkls2py.campaign.reporting.published import quoted_methods
from gkls2py.campaign.reporting.summary import summarize
from gkls2py.campaign.reporting.tally import Tally
from gkls2py.gkls.parameters import STANDARD_CLASSES
from gkls2py.validation.findings import Finding, Group, verdict_on

# The DIRECT of the 2006 paper leaves functions unsolved that every other DIRECT solves, so it is no yardstick.
COUNTERPARTS = {
    "jones-direct": "DIRECT (DIRECTGO)",
    "gablonsky-direct": "DIRECT-l",
    "birect": "BIRECT (DIRECTGO)",
    "adc": "ADC",
    "multk": "MultK",
    "ags": "AGS",
}
AGS_RELIABILITIES = (4.6, 6.5, 3.7, 4.4, 4.7, 4.9, 4.0, 4.0)  # Its published means have an r for each class.
NEAR = 0.2
MEANING = (
    "The partition methods are implementations of the published algorithms, not their authors' programs, and ties "
    f"and the finest box size are their own. A mean within {NEAR:.0%} of the published one is close. For multk, "
    "a value and its gradient are one trial."
)


def means_group(show: Callable[[str], None], classes: Sequence[int] = tuple(STANDARD_CLASSES)) -> Group:
    """Run the six global methods on these classes, and compare each mean with the published one."""

    def progress(number: int, done: int, total: int) -> None:
        show(f"class {number}: {done} of {total} runs")

    def label(method: str, number: int) -> str:
        return f"ags:r={AGS_RELIABILITIES[number - 1]}" if method == "ags" else method

    with tempfile.TemporaryDirectory() as folder:
        for number in classes:
            methods = [label(method, number) for method in COUNTERPARTS]
            run(methods, folder, classes=[number], count="points", progress=partial(progress, number))
        tally = Tally(Path(folder))
    findings = []
    for method, name in COUNTERPARTS.items():
        quoted = next(quoted for quoted in quoted_methods() if quoted.method == name)
        for number in classes:
            summary = summarize(tally.cells[f"class {number}", label(method, number)])
            distance = round(summary.mean or 0, 2) / quoted.means[number - 1] - 1
            cells = (
                label(method, number),
                name,
                str(number),
                quoted.text(number),
                summary.mean_text(),
                f"{distance:+.1%}",
            )
            findings.append(Finding(cells, verdict_on(distance, 0, NEAR)))
    header = ("method", "published as", "class", "published", "computed", "distance")
    return Group("Published means", MEANING, header, findings, left=2)
