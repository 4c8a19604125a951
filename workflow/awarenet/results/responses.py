"""The tables beside a survey's responses. Unlike responses.csv, they have the same columns for any questionnaire."""

from dataclasses import dataclass

from awarenet.results.table import Count, Table


@dataclass(frozen=True)
class Issue:
    """A problem that the reader met. One that concerns a whole file or survey has no row."""

    file: str
    row: Count | None
    column: str
    value: str
    problem: str
    action: str


@dataclass(frozen=True)
class Stratum:
    """A stratum of the whole sample. A design without strata has one, whose name is empty."""

    stratum: str
    units: Count  # The number of clusters, or of respondents where there are no clusters.


@dataclass(frozen=True)
class TallyCount:
    """How many people in one tally sheet gave an answer. An empty answer counts those who gave none."""

    file: str
    question: str
    answer: str
    count: Count


ISSUES = Table("issues.csv", Issue)
STRATA = Table("strata.csv", Stratum, key="stratum")
TALLY = Table("tally.csv", TallyCount)
