"""The tables of the papers stage: the verdict on each printed claim, and this project's own findings."""

from dataclasses import dataclass
from enum import StrEnum

from awarenet.results.table import NonNegative, Table


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    UNDER_A_READING = "reproduced under a stated reading"
    NOT_REPRODUCED = "not reproduced"


class PrintedAs(StrEnum):
    """The form in which a paper makes a claim."""

    NUMBER = "number"
    FORMULA = "formula"
    WORDS = "words"


@dataclass(frozen=True)
class LedgerRow:
    """One claim of a paper, compared with the value that awarenet computes.

    Attributes:
        paper: The name of the paper's model, such as `hong`.
        place: Where the paper makes the claim, such as `Table 6`.
        claim: The quantity that is compared.
        printed: A number, a bound such as `< 1`, or a range such as `1 to 2`. For a formula, it is the formula's value.
        computed: The value that awarenet computes.
        tolerance: The largest difference that counts as agreement. It is None for a bound or a range.
        verdict: Whether the two agree.
        why: The explanation, after any reading (interpretation) of the paper that was assumed.
        printed_as: The form of the claim.
    """

    paper: str
    place: str
    claim: str
    printed: str
    computed: float
    tolerance: NonNegative | None
    verdict: Verdict
    why: str
    printed_as: PrintedAs


@dataclass(frozen=True)
class FindingRow:
    """A result about a paper's model that the paper does not state. It therefore has no verdict."""

    paper: str
    place: str
    finding: str
    computed: float
    why: str


LEDGER = Table("ledger.csv", LedgerRow)
FINDINGS = Table("findings.csv", FindingRow)
