"""A finding says what the recomputation of one figure shows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    """A verdict says how well a computed figure agrees with the documented one. Only a mismatch is a failure."""

    EQUAL = "equal"
    APPROXIMATE = "close"
    DIFFERENT = "off"  # It was computed and does not agree, for a known reason.
    NOT_TESTED = "not run"
    MISMATCH = "MISMATCH"


@dataclass(frozen=True)
class Finding:
    """A finding is the verdict on one documented figure. Its cells name it, and give it beside the computed one."""

    cells: Sequence[str]
    verdict: Verdict
    remark: str = ""


@dataclass(frozen=True)
class Group:
    """A group holds the findings of one source. `meaning` says what they prove, and `left` counts columns of text."""

    title: str
    meaning: str
    header: Sequence[str]
    findings: Sequence[Finding]
    left: int = 1

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(finding.verdict for finding in self.findings)


def verdict_on(difference: float, equal: float, approximate: float = 0.0) -> Verdict:
    """Return the verdict on a difference, given the largest ones that count as equal and as approximate."""
    if abs(difference) <= equal:
        return Verdict.EQUAL
    return Verdict.APPROXIMATE if abs(difference) <= approximate else Verdict.MISMATCH
